//! How the paper runs and scores an algorithm.

use std::time::{Duration, Instant};

use forcemap::{
    Backend, Error, ForceAtlas2, FruchtermanReingold, Graph, Init, Layout, Model, Quality, Result,
    Spring, YifanHu,
};

pub struct Contender {
    pub name: String,
    model: Model,
}

/// The means over the starts. Quality is on the paper's scale, which is half of `noack`.
#[derive(Default)]
pub struct Score {
    pub best: f64,
    /// The time to 50% of the best quality.
    pub quick_ms: f64,
    /// The time to 90% of it.
    pub optimal_ms: f64,
    /// The quality at steps 1, 2, 4 and so on.
    pub curve: Vec<f64>,
}

impl Contender {
    pub fn all(with_fixed_speeds: bool) -> Vec<Self> {
        let atlas = |lin_log, fixed_speed| {
            let mut settings = ForceAtlas2::default();
            (settings.gravity, settings.scaling) = (0.0, Some(2.0));
            (settings.lin_log, settings.fixed_speed) = (lin_log, fixed_speed);
            Model::from(settings)
        };
        let others = [
            FruchtermanReingold::default().into(),
            YifanHu::default().into(),
            Spring::default().into(),
        ];
        let mut all = vec![
            Self { name: "forceatlas2".into(), model: atlas(false, None) },
            Self { name: "linlog".into(), model: atlas(true, None) },
        ];
        all.extend(others.map(|model: Model| Self { name: model.name().into(), model }));
        let speeds = [0.001, 0.01, 0.1].into_iter().filter(|_| with_fixed_speeds);
        all.extend(speeds.map(|speed| Self {
            name: format!("forceatlas2 at speed {speed}"),
            model: atlas(false, Some(speed)),
        }));
        all
    }

    pub fn score(&self, graph: &Graph, backend: Backend, starts: u64, steps: u64) -> Result<Score> {
        let mut score = Score::default();
        for seed in 1..=starts {
            let layout = Layout::builder(graph.clone()).model(self.model.clone());
            let layout = layout.backend(backend).init(Init::Random).seed(seed);
            let records = follow(layout.build()?, steps)?;
            let best = records.iter().map(|record| record.1).fold(0.0, f64::max);
            score.best += best / starts as f64;
            score.quick_ms += time_to(0.5 * best, &records) / starts as f64;
            score.optimal_ms += time_to(0.9 * best, &records) / starts as f64;
            score.curve.resize(records.len(), 0.0);
            for (mean, (_, quality)) in score.curve.iter_mut().zip(records) {
                *mean += quality / starts as f64;
            }
        }
        Ok(score)
    }
}

/// The time spent stepping, in milliseconds, and the quality, at each power of two. Each quality
/// is averaged with the next step's, which cancels oscillation.
fn follow(mut layout: Layout, steps: u64) -> Result<Vec<(f64, f64)>> {
    let mut spent = Duration::ZERO;
    let mut at_step = |step: u64| {
        let start = Instant::now();
        match layout.step(step.saturating_sub(layout.progress().iteration)) {
            // A fixed speed can blow a layout up. It then keeps its last quality.
            Ok(()) | Err(Error::Overflow) => spent += start.elapsed(),
            Err(error) => return Err(error),
        }
        let positions = layout.positions()?;
        let noack = Quality::new(layout.graph(), &positions)?.noack().unwrap_or(0.0);
        Ok((spent.as_secs_f64() * 1e3, noack / 2.0))
    };
    let records = (0..=steps.ilog2()).map(|power| {
        let (time, one) = at_step(1 << power)?;
        let (_, next) = at_step((1 << power) + 1)?;
        Ok((time, (one + next) / 2.0))
    });
    records.collect()
}

/// When the quality first reached a level, by linear interpolation between records.
fn time_to(level: f64, records: &[(f64, f64)]) -> f64 {
    match records.iter().position(|record| record.1 >= level) {
        Some(at @ 1..) => {
            let (before, after) = (records[at - 1], records[at]);
            before.0 + (after.0 - before.0) * (level - before.1) / (after.1 - before.1)
        }
        _ => records[0].0,
    }
}

#[cfg(test)]
mod tests {
    use super::time_to;

    #[test]
    fn times_are_interpolated_to_the_first_crossing() {
        let records = [(1.0, 1.0), (3.0, 2.0), (7.0, 4.0), (15.0, 2.0)];
        assert_eq!([0.5, 2.0, 3.0].map(|level| time_to(level, &records)), [1.0, 3.0, 5.0]);
    }
}
