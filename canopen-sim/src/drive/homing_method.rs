//! What each homing method looks for (CiA 402-2, 11.3). Directions are 1 or -1.

use canopen_codegen::model::{Direction, Drive};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Method {
    /// The present position is home.
    Here,
    /// The next index pulse in this direction.
    Index(f64),
    /// The mechanical stop in this direction.
    Block(f64),
    Switch(Edge),
}

/// One edge of a switch, and how it is found.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Edge {
    /// Whether the switch is the limit switch that `search` leads to, or else the home switch.
    pub of_limit: bool,
    /// Where to go while the switch is inactive.
    pub search: f64,
    /// The direction in which the edge is finally crossed.
    pub approach: f64,
    /// Whether that crossing activates the switch.
    pub entering: bool,
    /// Whether a limit switch turns the search round, or else fails it.
    pub turns_at_limit: bool,
    /// Whether home is the first index pulse after the edge.
    pub then_index: bool,
}

impl Method {
    pub fn from_number(number: i8, drive: &Drive) -> Option<Self> {
        if let Some(travel) = drive.homing_to_block.get(&number) {
            return Some(Self::Block(match travel {
                Direction::Positive => 1.0,
                Direction::Negative => -1.0,
            }));
        }
        // Methods 17 to 30 are 1 to 14 without the index pulse.
        let base = match number {
            33 => return Some(Self::Index(-1.0)),
            34 => return Some(Self::Index(1.0)),
            35 | 37 => return Some(Self::Here),
            17..=30 => number - 16,
            _ => number,
        };
        let (search, approach, entering) = match base {
            2 | 3 | 7 => (1.0, -1.0, false),
            4 | 8 => (1.0, 1.0, true),
            9 => (1.0, -1.0, true),
            10 => (1.0, 1.0, false),
            1 | 5 | 11 => (-1.0, 1.0, false),
            6 | 12 => (-1.0, -1.0, true),
            13 => (-1.0, 1.0, true),
            14 => (-1.0, -1.0, false),
            _ => return None,
        };
        Some(Self::Switch(Edge {
            of_limit: base <= 2,
            search,
            approach,
            entering,
            turns_at_limit: base >= 7,
            then_index: base == number,
        }))
    }
}
