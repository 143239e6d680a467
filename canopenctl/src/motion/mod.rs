//! `canopenctl home` and `canopenctl move`.

mod advice;
mod drive;
#[allow(dead_code)]
pub mod machine_axis;
mod progress;
mod scale;
mod trace_file;

use canopen_commission::motion::{
    Goal, Motion, parse_acceleration, parse_position, parse_velocity,
};
use canopen_runtime::cia402::Direction;
use canopen_runtime::motion::{Acceleration, Homing, Position, Torque, Velocity};

use crate::failure::Outcome;
use drive::DriveArgs;

/// Moves an axis to a position or by a distance
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  canopenctl move --bus can0 --node 1 --to 2rev --velocity 300rpm --acceleration 1000rpm/s
  canopenctl move --bus can0 --node 1 --by -90deg --trace move.svg
  canopenctl move --bus sim:zimmer-acs40@1 --node 1 --to 25mm --velocity 50mm/s --acceleration 200mm/s2
  canopenctl move --bus can0 --node 1 --device drive.eds --by 25mm --velocity 20mm/s \\
      --mm-per-rev 5 --counts-per-rev 4096 --velocity-unit rpm --acceleration-unit rpm/s

Every number needs its unit; `raw` is the drive's own. Ctrl-C stops the axis.")]
#[group(id = "goal", required = true, multiple = false, args = ["to", "by"])]
pub struct Move {
    /// The position to go to, in mm, um, rev, deg or counts
    #[arg(long, value_name = "POSITION", value_parser = parse_position, allow_hyphen_values = true)]
    to: Option<Position>,
    /// The distance to go from where the axis stands
    #[arg(long, value_name = "DISTANCE", value_parser = parse_position, allow_hyphen_values = true)]
    by: Option<Position>,
    /// The top speed, in rpm, mm/s, m/s, rev/s, deg/s, counts/s or raw [default: the drive's]
    #[arg(long, value_name = "SPEED", value_parser = parse_velocity, allow_hyphen_values = true)]
    velocity: Option<Velocity>,
    /// In rpm/s, mm/s2, m/s2, rev/s2, deg/s2, counts/s2 or raw [default: the drive's]
    #[arg(long, value_name = "RATE", value_parser = parse_acceleration, allow_hyphen_values = true)]
    acceleration: Option<Acceleration>,
    /// For braking [default: as --acceleration]
    #[arg(long, value_name = "RATE", value_parser = parse_acceleration, allow_hyphen_values = true)]
    deceleration: Option<Acceleration>,
    /// Take a drive that positions only after homing to be homed
    #[arg(long)]
    assume_homed: bool,
    #[command(flatten)]
    drive: DriveArgs,
}

impl Move {
    pub fn run(self) -> Outcome {
        let (goal, title) = match (self.to, self.by.unwrap_or(Position::Counts(0))) {
            (Some(target), _) => (Goal::To(target), format!("move to {target}")),
            (None, distance) => (Goal::By(distance), format!("move by {distance}")),
        };
        let mut motion = Motion::new(goal);
        motion.velocity = self.velocity;
        motion.acceleration = self.acceleration;
        motion.deceleration = self.deceleration;
        motion.assume_homed = self.assume_homed;
        self.drive.run(motion, &title)
    }
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Toward {
    Positive,
    Negative,
}

/// Finds an axis's home position
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  canopenctl home --bus can0 --node 1 --here
  canopenctl home --bus can0 --node 1 --method 19 --velocity 60rpm --creep 10rpm --acceleration 500rpm/s
  canopenctl home --bus sim:isv2-can@1 --node 1 --to-block negative --torque 30% --trace home.svg

Every number needs its unit, as for `move`. Ctrl-C stops the axis.")]
#[group(id = "how", required = true, multiple = false, args = ["method", "here", "to_block"])]
pub struct Home {
    /// The homing method's number in CiA 402, or the vendor's if negative
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    method: Option<i8>,
    /// Take the present position as home, without a move
    #[arg(long)]
    here: bool,
    /// Run against a mechanical stop, by the vendor's method
    #[arg(long, value_name = "DIRECTION")]
    to_block: Option<Toward>,
    /// The speed toward the switch or stop [default: the drive's]
    #[arg(long, value_name = "SPEED", value_parser = parse_velocity, allow_hyphen_values = true)]
    velocity: Option<Velocity>,
    /// The speed toward the switch's edge or the index pulse [default: the drive's]
    #[arg(long, value_name = "SPEED", value_parser = parse_velocity, allow_hyphen_values = true)]
    creep: Option<Velocity>,
    /// For speeding up and braking [default: the drive's]
    #[arg(long, value_name = "RATE", value_parser = parse_acceleration, allow_hyphen_values = true)]
    acceleration: Option<Acceleration>,
    /// The most torque against a mechanical stop, in percent of the rated torque [default: the drive's]
    #[arg(long, value_name = "PERCENT", value_parser = percent, conflicts_with = "here")]
    torque: Option<Torque>,
    /// The home offset; drives differ in its sign [default: the drive's]
    #[arg(long, value_name = "DISTANCE", value_parser = parse_position, allow_hyphen_values = true)]
    offset: Option<Position>,
    #[command(flatten)]
    drive: DriveArgs,
}

fn percent(text: &str) -> Result<Torque, &'static str> {
    let number = crate::arguments::above_zero(text.trim().trim_end_matches('%').trim_end());
    number
        .map(Torque::Percent)
        .or(Err("give a percentage above 0, such as 30%"))
}

impl Home {
    pub fn run(self) -> Outcome {
        let (homing, title) = match (self.method, self.to_block) {
            (Some(number), _) => (Homing::method(number), format!("homing by method {number}")),
            (_, Some(Toward::Positive)) => (
                Homing::to_block(Direction::Positive),
                "homing to the positive stop".into(),
            ),
            (_, Some(Toward::Negative)) => (
                Homing::to_block(Direction::Negative),
                "homing to the negative stop".into(),
            ),
            (None, None) => (Homing::here(), "homing in place".into()),
        };
        let homing = self
            .velocity
            .into_iter()
            .fold(homing, Homing::with_search_velocity);
        let homing = self
            .creep
            .into_iter()
            .fold(homing, Homing::with_creep_velocity);
        let homing = self
            .acceleration
            .into_iter()
            .fold(homing, Homing::with_acceleration);
        let homing = self.offset.into_iter().fold(homing, Homing::with_offset);
        let homing = self
            .torque
            .into_iter()
            .fold(homing, Homing::with_torque_limit);
        self.drive.run(Motion::new(Goal::Home(homing)), &title)
    }
}
