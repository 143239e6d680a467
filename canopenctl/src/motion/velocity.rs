//! `canopenctl run` and `canopenctl jog`.

use std::time::Duration;

use canopen_commission::motion::{Goal, Motion, parse_acceleration, parse_signed_velocity};
use canopen_runtime::motion::{Acceleration, Velocity};

use super::{
    drive::{DriveArgs, RampArgs},
    keys::Keys,
};
use crate::{arguments, failure::Outcome};

/// Runs an axis at a velocity for a time
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  canopenctl run --bus can0 --node 1 --velocity 300rpm --duration 5
  canopenctl run --machine cell.yaml --node x --velocity -20mm/s --duration 2 --trace run.svg
  canopenctl run --bus sim:isv2-can@1 --node 1 --velocity 60rpm --acceleration 600rpm/s --duration 1

It uses profile velocity mode, or velocity mode on an inverter. Ctrl-C stops the axis.")]
pub struct Run {
    /// In rpm, mm/s, m/s, rev/s, deg/s, counts/s or raw; negative for the other direction
    #[arg(long, value_name = "SPEED", value_parser = parse_signed_velocity, allow_hyphen_values = true)]
    velocity: Velocity,
    /// From the start until the braking begins
    #[arg(long, value_name = "SECONDS", value_parser = arguments::seconds)]
    duration: Duration,
    #[command(flatten)]
    ramps: RampArgs,
    #[command(flatten)]
    drive: DriveArgs,
}

impl Run {
    pub fn run(self) -> Outcome {
        let mut motion = Motion::new(Goal::Run(self.velocity, self.duration));
        self.ramps.apply(&mut motion);
        (self.drive).run(motion, &format!("run at {}", self.velocity), None)
    }
}

/// Moves an axis while Enter is held down
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  canopenctl jog --machine cell.yaml --node x --velocity 10mm/s
  canopenctl jog --bus sim:isv2-can@1 --node 1 --velocity 30rpm --acceleration 600rpm/s

Each line of input keeps the axis going for a moment, so hold Enter down. A line with `-`
or `+` sets the direction and moves nothing. `q` or the end of the input ends the jog.")]
pub struct Jog {
    /// In rpm, mm/s, m/s, rev/s, deg/s, counts/s or raw; negative to begin in the other direction
    #[arg(long, value_name = "SPEED", value_parser = parse_signed_velocity, allow_hyphen_values = true)]
    velocity: Velocity,
    /// For speeding up and braking [default: the machine's, or the drive's]
    #[arg(long, value_name = "RATE", value_parser = parse_acceleration, allow_hyphen_values = true)]
    acceleration: Option<Acceleration>,
    /// For how long one line keeps the axis going
    #[arg(long, value_name = "MS", default_value_t = 250, value_parser = clap::value_parser!(u16).range(20..=5000))]
    dead_man: u16,
    /// Take the axis to be homed, whatever its drive says
    #[arg(long)]
    assume_homed: bool,
    #[command(flatten)]
    drive: DriveArgs,
}

impl Jog {
    pub fn run(self) -> Outcome {
        let mut motion = Motion::new(Goal::Jog(self.velocity));
        (motion.acceleration, motion.assume_homed) = (self.acceleration, self.assume_homed);
        let is_negative = self.velocity.to_string().starts_with('-');
        let keys = Keys::new(Duration::from_millis(self.dead_man.into()), is_negative);
        (self.drive).run(motion, &format!("jog at {}", self.velocity), Some(&keys))
    }
}
