//! A test's hand on the shaft of a simulated encoder.

use super::SimNode;
use crate::Error;

/// A handle to the shaft of one simulated CiA 406 encoder.
///
/// Positive is clockwise. The shaft also turns while the encoder has no power.
#[derive(Clone, Debug)]
pub struct SimEncoder {
    node: SimNode,
}

impl SimEncoder {
    pub(crate) fn new(node: SimNode) -> Self {
        Self { node }
    }

    fn change(&self, by: f64, speed: Option<f64>) {
        self.node.change(|node| {
            if let Some(encoder) = &mut node.encoder {
                encoder.turn(&mut node.dictionary, node.now, by, speed);
            }
        });
    }

    /// Turns the shaft at once.
    pub fn turn(&self, revolutions: f64) {
        self.change(revolutions, None);
    }

    /// Lets the shaft run at this speed from now on.
    pub fn set_rpm(&self, rpm: f64) {
        self.change(0.0, Some(rpm / 60.0));
    }

    /// Turns the shaft at once to where the encoder reads `position`.
    ///
    /// # Errors
    /// If that is beyond the encoder's range.
    pub fn turn_to(&self, position: u64) -> Result<(), Error> {
        let turned = self.node.change(|node| {
            (node.encoder.as_mut()?).turn_to(&mut node.dictionary, node.now, position.into())
        });
        turned.ok_or_else(|| (self.node).lacks(format!("position {position} within its range")))
    }

    /// How far the shaft has turned in all.
    pub fn revolutions(&self) -> f64 {
        let turned = (self.node).look(|node| Some(node.encoder.as_ref()?.revolutions(node.now)));
        turned.unwrap_or_default()
    }

    /// What the encoder makes of that, as in 6004h.
    pub fn position(&self) -> u64 {
        let position = self
            .node
            .look(|node| Some(node.encoder.as_ref()?.position(&node.dictionary, node.now)));
        position.unwrap_or_default() as u64
    }
}
