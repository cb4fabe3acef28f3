//! Finds a font for each letter: the bundled one, or else one of the system's.
//!
//! The system's fonts are listed only once a letter is missing, and a font that served stays loaded.

use std::collections::HashMap;
use std::sync::{LazyLock, Mutex, PoisonError};

use ab_glyph::{Font as _, FontRef};

pub struct Font {
    pub outlines: FontRef<'static>,
    pub shaping: harfrust::Font,
    /// The file's bytes, and which of its faces this is.
    #[cfg(feature = "viewer")]
    pub source: (&'static [u8], u32),
}

pub static BUNDLED: LazyLock<Font> = LazyLock::new(|| {
    Font::new(epaint_default_fonts::UBUNTU_LIGHT, 0).expect("the bundled font is valid")
});

/// A system's emoji are coloured bitmaps or layers, which have no outline to draw.
static EMOJI: LazyLock<Option<Font>> =
    LazyLock::new(|| Font::new(epaint_default_fonts::NOTO_EMOJI_REGULAR, 0));

static SYSTEM: LazyLock<Mutex<SystemFonts>> = LazyLock::new(|| Mutex::new(SystemFonts::list()));

impl Font {
    fn new(bytes: &'static [u8], index: u32) -> Option<Self> {
        Some(Self {
            outlines: FontRef::try_from_slice_and_index(bytes, index).ok()?,
            shaping: harfrust::Font::new(harfrust::font::Blob::from(bytes), index)?,
            #[cfg(feature = "viewer")]
            source: (bytes, index),
        })
    }

    pub fn has(&self, letter: char) -> bool {
        self.outlines.glyph_id(letter).0 != 0
    }

    pub fn is_bundled(&self) -> bool {
        std::ptr::eq(self, &*BUNDLED)
    }

    pub fn for_letter(letter: char) -> Option<&'static Self> {
        if BUNDLED.has(letter) {
            return Some(&BUNDLED);
        }
        let of_system = SYSTEM.lock().unwrap_or_else(PoisonError::into_inner).find(letter);
        of_system.or_else(|| EMOJI.as_ref().filter(|emoji| emoji.has(letter)))
    }
}

struct SystemFonts {
    database: fontdb::Database,
    /// The faces, those most like the bundled font first.
    ranked: Vec<fontdb::ID>,
    loaded: Vec<&'static Font>,
    by_letter: HashMap<char, Option<&'static Font>>,
}

impl SystemFonts {
    fn list() -> Self {
        let mut database = fontdb::Database::new();
        database.load_system_fonts();
        // Apple's font of last resort has a box for every letter.
        let is_real = |face: &&fontdb::FaceInfo| !face.post_script_name.contains("LastResort");
        let mut faces: Vec<_> = database.faces().filter(is_real).collect();
        faces.sort_by_key(|face| {
            let (name, is_slanted) = (&face.post_script_name, face.style != fontdb::Style::Normal);
            let off_weight = face.weight.0.abs_diff(fontdb::Weight::NORMAL.0);
            let is_narrow = face.stretch != fontdb::Stretch::Normal;
            (is_slanted, off_weight, is_narrow, face.monospaced, !name.contains("Sans"), name)
        });
        let ranked = faces.iter().map(|face| face.id).collect();
        Self { database, ranked, loaded: Vec::new(), by_letter: HashMap::new() }
    }

    fn find(&mut self, letter: char) -> Option<&'static Font> {
        if let Some(&known) = self.by_letter.get(&letter) {
            return known;
        }
        let loaded = self.loaded.iter().copied().find(|font| can_draw(&font.outlines, letter));
        let found = loaded.or_else(|| self.load_for(letter));
        self.by_letter.insert(letter, found);
        found
    }

    fn load_for(&mut self, letter: char) -> Option<&'static Font> {
        let load = |bytes: &[u8], index: u32| {
            let outlines = FontRef::try_from_slice_and_index(bytes, index).ok()?;
            can_draw(&outlines, letter).then(|| Font::new(bytes.to_vec().leak(), index))?
        };
        let font = self.ranked.iter().find_map(|&id| self.database.with_face_data(id, load)?)?;
        self.loaded.push(Box::leak(Box::new(font)));
        self.loaded.last().copied()
    }
}

fn can_draw(font: &FontRef<'_>, letter: char) -> bool {
    let glyph = font.glyph_id(letter);
    glyph.0 != 0 && (letter.is_whitespace() || font.outline(glyph).is_some())
}
