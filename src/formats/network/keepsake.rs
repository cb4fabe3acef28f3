//! A value that a network keeps for the formats, without knowing its type.

use std::any::Any;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

#[derive(Clone, Default)]
pub struct Keepsake(Option<Arc<dyn Any + Send + Sync + RefUnwindSafe>>);

impl Keepsake {
    pub fn get<T: Any>(&self) -> Option<&T> {
        (self.0.as_deref()? as &dyn Any).downcast_ref()
    }

    /// Makes the value if there is none, and copies it if a clone of the network shares it.
    pub fn edit<T: Any + Clone + Default + Send + Sync + RefUnwindSafe>(&mut self) -> &mut T {
        if self.get::<T>().is_none() || self.0.as_mut().and_then(Arc::get_mut).is_none() {
            self.0 = Some(Arc::new(self.get::<T>().cloned().unwrap_or_default()));
        }
        let own = self.0.as_mut().and_then(Arc::get_mut);
        own.and_then(|own| (own as &mut dyn Any).downcast_mut()).expect("it was just made")
    }
}
