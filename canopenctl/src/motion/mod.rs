//! The commands that move and stop axes. `home` and `move` are here.

mod advice;
mod drive;
mod each_axis;
mod in_machine;
mod keys;
pub mod machine_axis;
mod progress;
mod reset_fault;
mod scale;
mod stop;
mod trace_file;
mod velocity;

use canopen_commission::motion::{
    Goal, Motion, parse_acceleration, parse_position, parse_velocity,
};
use canopen_runtime::cia402::Direction;
use canopen_runtime::machine::plan::{HomingMethod, StatedHoming};
use canopen_runtime::machine::stated_homing;
use canopen_runtime::motion::{Acceleration, Homing, Position, Torque, Velocity};

use crate::failure::{Failure, Outcome};
pub use advice::axis_cause;
use drive::{DriveArgs, RampArgs};
pub use reset_fault::ResetFault;
pub use scale::ScaleArgs;
pub use stop::{Stop, stop_axis};
pub use velocity::{Jog, Run};

/// Moves an axis to a position or by a distance
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  canopenctl move --bus can0 --node 1 --to 2rev --velocity 300rpm --acceleration 1000rpm/s
  canopenctl move --machine cell.yaml --node x --to 120mm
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
    /// The top speed, in rpm, mm/s, m/s, rev/s, deg/s, counts/s or raw [default: the machine's, or the drive's]
    #[arg(long, value_name = "SPEED", value_parser = parse_velocity, allow_hyphen_values = true)]
    velocity: Option<Velocity>,
    #[command(flatten)]
    ramps: RampArgs,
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
        self.ramps.apply(&mut motion);
        self.drive.run(motion, &title, None)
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
  canopenctl home --machine cell.yaml --node x
  canopenctl home --bus can0 --node 1 --here
  canopenctl home --bus can0 --node 1 --method 19 --velocity 60rpm --creep 10rpm --acceleration 500rpm/s
  canopenctl home --bus sim:isv2-can@1 --node 1 --to-block negative --torque 30% --trace home.svg

What no option gives comes from the machine file, or else stays as the drive has it.
Every number needs its unit, as for `move`. Ctrl-C stops the axis.")]
#[group(id = "how", multiple = false, args = ["method", "here", "to_block"])]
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
    /// The machine's homing, or the method of the flags with the machine's speeds and ramp.
    fn stated(&self) -> Outcome<StatedHoming> {
        let given = match (self.method, self.to_block) {
            (Some(number), _) => Some(HomingMethod::Number(number)),
            (_, Some(Toward::Positive)) => Some(HomingMethod::ToBlock(Direction::Positive)),
            (_, Some(Toward::Negative)) => Some(HomingMethod::ToBlock(Direction::Negative)),
            (None, None) => self.here.then_some(HomingMethod::Here),
        };
        let stated = self.drive.axis()?.1.and_then(|axis| axis.homing);
        match (given, stated) {
            (_, Some(stated)) if given.is_none_or(|given| given == stated.method) => Ok(stated),
            // The offset and the torque belong to the file's own method.
            (Some(method), _) => Ok(StatedHoming {
                method,
                search_velocity: stated.and_then(|it| it.search_velocity),
                creep_velocity: stated.and_then(|it| it.creep_velocity),
                acceleration: stated.and_then(|it| it.acceleration),
                offset: None,
                torque_limit: None,
            }),
            (None, _) => Err(Failure::usage(
                "no homing method is known for this axis\n\
                 give --method, --here or --to-block, or a machine file with the axis's `homing`",
            )),
        }
    }

    pub fn run(self) -> Outcome {
        let stated = self.stated()?;
        let title = match stated.method {
            HomingMethod::Number(number) => format!("homing by method {number}"),
            HomingMethod::ToBlock(Direction::Positive) => "homing to the positive stop".into(),
            HomingMethod::ToBlock(_) => "homing to the negative stop".into(),
            HomingMethod::Here => "homing in place".into(),
        };
        let homing = stated_homing(stated);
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
        self.drive
            .run(Motion::new(Goal::Home(homing)), &title, None)
    }
}
