//! The force laws, each with its formula in `f64`.
//!
//! The reference solver and the placement use these formulas. A new law is a variant here, an arm
//! in `solver/cpu/laws.rs` and a case in `shaders/common/laws.wgsl`.

use crate::engine::limits::SOFTENING;

/// Declares an enum whose variants the shaders know by name, such as `GRAVITY_STRONG`.
macro_rules! numbered {
    ($(#[$attribute:meta])* enum $name:ident { $($(#[$help:meta])* $variant:ident,)* }) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub(crate) enum $name {
            $($(#[$help])* $variant,)*
        }

        #[cfg(feature = "gpu")]
        impl $name {
            /// The name and the number of each variant.
            pub const NUMBERS: &[(&str, u32)] =
                &[$((concat!(stringify!($name), stringify!($variant)), Self::$variant as u32)),*];
        }
    };
}
#[cfg(feature = "gpu")]
pub(crate) use numbered;

/// What takes the place of `1 / gap²` between discs that overlap.
pub(crate) const OVERLAP_PUSH: f32 = 100.0;

numbered! {
    /// The push on a node from another, as a multiple of `Δ · strength · mᵢ · mⱼ`.
    ///
    /// Every law is `(d² + softening)^(−power / 2)`, which is all that the far field's series
    /// need to know of it.
    enum Repulsion {
        /// `1 / d²`, so that the force falls as `1 / d`.
        Inverse,
        /// `1 / d³`, so that the force falls as `1 / d²`.
        InverseSquare,
        /// `1 / gap²` between discs that are apart, and [`OVERLAP_PUSH`] between those that
        /// overlap. Attraction then goes by the gap too.
        Gap,
        /// `1 / (1 + d²)²`, the square of the kernel of Student's t-distribution, as in t-SNE.
        Student,
    }
}

impl Repulsion {
    pub const fn power(self) -> u32 {
        match self {
            Self::Inverse | Self::Gap => 2,
            Self::InverseSquare => 3,
            Self::Student => 4,
        }
    }

    /// Whether the force falls faster than `1 / d`, so that most of it comes from near by.
    pub fn is_short_range(self) -> bool {
        matches!(self, Self::InverseSquare | Self::Student)
    }

    /// The same law for nodes without a size.
    pub fn between_points(self) -> Self {
        if self == Self::Gap { Self::Inverse } else { self }
    }

    /// The softening in a drawing in which the model's unit of length is `unit`.
    pub fn softening(self, unit: f32) -> f32 {
        if self == Self::Student { unit * unit } else { SOFTENING }
    }

    /// The multiple at the distance or gap `d`.
    pub fn factor(self, d: f64, unit: f32) -> f64 {
        let square = d * d + f64::from(self.softening(unit));
        match self {
            _ if d == 0.0 => 0.0,
            Self::Gap if d < 0.0 => OVERLAP_PUSH.into(),
            Self::Inverse | Self::Gap => 1.0 / square,
            Self::InverseSquare => 1.0 / (square * square.sqrt()),
            Self::Student => 1.0 / (square * square),
        }
    }
}

numbered! {
    /// The pull along an edge, as a multiple of `−Δ · strength · w`. `d` is in the law's own unit.
    enum Attraction {
        /// `1`
        Linear,
        /// `ln(1 + d) / d`
        LinLog,
        /// `ln(d) / d`
        Spring,
        /// `d`
        Quadratic,
        /// `1 / (1 + d²) + spring share`
        Student,
    }
}

impl Attraction {
    /// The multiple at the distance or gap `d`.
    pub fn factor(self, d: f64, spring_share: f32) -> f64 {
        match self {
            _ if d <= 0.0 => 0.0,
            Self::Linear => 1.0,
            Self::LinLog => libm::log1p(d) / d,
            Self::Spring => libm::log(d) / d,
            Self::Quadratic => d,
            Self::Student => 1.0 / (1.0 + d * d) + f64::from(spring_share),
        }
    }
}

numbered! {
    /// The pull towards a centre, as a multiple of `(centre − p) · strength`.
    enum Gravity {
        /// `m` over the distance from the centre, which is the origin unless fixed nodes set it.
        Constant,
        /// `m`, towards the same centre.
        Strong,
        /// `1 + degree / 3`, towards the barycentre.
        Barycentre,
        /// `m` times the squared distance from the centre: a bowl with a flat floor and a steep rim.
        Cubic,
    }
}

impl Gravity {
    /// The multiple for a node that is `distance` from the centre.
    pub fn factor(self, distance: f64, mass: f64, degree: usize) -> f64 {
        match self {
            Self::Constant if distance == 0.0 => 0.0,
            Self::Constant => mass / distance,
            Self::Strong => mass,
            Self::Cubic => mass * distance * distance,
            Self::Barycentre => 1.0 + degree as f64 / 3.0,
        }
    }
}
