//! Each oddity in a drive's YAML has a program that works with the line and fails without it.
//! The simulated drive always has the line.

use canopen_codegen::Loader;
use canopen_commission::device_info;
use canopen_runtime::cia402::Direction;
use canopen_runtime::cia402::State;
use canopen_runtime::motion::*;
use canopen_sim::Simulator;

use crate::modes::{HOMING, searching};
use crate::rig::*;

type Verdict = Result<bool, MotionError>;
type Program = fn(&Rig) -> Verdict;

/// The drive, how the line starts, and the program.
const ODDITIES: &[(&str, &str, Program)] = &[
    (ACS, "position: um", |rig| moves_in(rig, mm(2.0), 2000)),
    (ACS, "velocity: mm/s", |rig| writes_rates(rig, [50, 500])),
    (ACS, "acceleration: mm/s2", |rig| {
        writes_rates(rig, [50, 500])
    }),
    (ISV2, "homed:", says_that_it_is_not_homed),
    (ESIMOT, "homed:", says_that_it_is_not_homed),
    (ESIMOT, "electronic_axle_ratio:", |rig| {
        let mut axis = ready(rig)?;
        axis.follow_pulses_at(2.5)?;
        Ok(rig.device.get((0x20C3, 0)).unwrap() == 2500)
    }),
    (
        ACS,
        "position_window:",
        target_reached_needs_the_vendors_window,
    ),
    (ACS, "- halt_drops_set_point", a_halted_move_resumes),
    (ACS, "travel_limits:", |rig| {
        refuses(rig, |axis| axis.move_to(mm(5000.0), PROFILE).map(drop))
    }),
    (ACS, "velocity_limits:", |rig| {
        refuses(rig, |axis| {
            axis.move_to(mm(1.0), mm_per_s(2001.0)).map(drop)
        })
    }),
    (ACS, "acceleration_limits:", |rig| {
        refuses(rig, |axis| {
            axis.move_to(mm(1.0), PROFILE.with_acceleration(mm_per_s2(20_001.0)))
                .map(drop)
        })
    }),
    (ACS, "deceleration_limits:", |rig| {
        refuses(rig, |axis| {
            axis.move_to(mm(1.0), PROFILE.with_deceleration(mm_per_s2(20_001.0)))
                .map(drop)
        })
    }),
    (ACS, "interlocks:", each_interlock_is_named),
    (ACS, "- no_follows_target", a_stream_needs_no_bit_12),
    (TMCM, "watchdog_reaction:", the_watchdog_is_set_as_described),
    (
        TMCM,
        "- watchdog_needs_operational",
        the_watchdog_stops_the_axis,
    ),
    (ISV2, "start_delay_entry:", |rig| {
        the_start_waits_for_the_brake(rig, 0x2438)
    }),
    (ISV2, "homing_torque:", the_block_gets_the_torque_asked_for),
    (ESIMOT, "start_delay_entry:", |rig| {
        the_start_waits_for_the_brake(rig, 0x2020)
    }),
    (
        ESIMOT,
        "homing_torque:",
        the_block_gets_the_torque_asked_for,
    ),
    (ACS, "remapping:", pdos_are_mapped_on_a_started_node),
    (TMCM, "velocity: counts/s", |rig| {
        writes_rates(rig, [256_000, 2_560_000])
    }),
    (TMCM, "acceleration: counts/s2", |rig| {
        writes_rates(rig, [256_000, 2_560_000])
    }),
    (TMCM, "counts_per_revolution:", |rig| {
        moves_in(rig, revolutions(1.0), 51_200)
    }),
    (TMCM, "rates_require:", another_velocity_unit_is_not_guessed),
    (TMCM, "homing_methods:", |rig| {
        refuses(rig, |axis| {
            axis.home(searching(Homing::method(7))).map(drop)
        })
    }),
    (
        TMCM,
        "limit_switches_off:",
        unwired_limit_switches_are_ignored,
    ),
    (TMCM, "- no_mode_rewrite", a_second_axis_enables),
    (
        TMCM,
        "- no_change_immediately",
        a_cancelled_move_stays_cancelled,
    ),
    (TMCM, "- symmetric_velocity_ramp", |rig| {
        refuses(rig, two_velocity_ramps)
    }),
    (TMCM, "- no_halt_in_homing", a_homing_halts),
    (
        TMCM,
        "- no_homing_error_bit",
        a_failed_homing_is_told_at_once,
    ),
    (TMCM, "- nmt_stop_faults", stopping_the_node_leaves_no_fault),
    (ISV2, "velocity: counts/s", |rig| {
        writes_rates(rig, [50_000, 500_000])
    }),
    (ISV2, "acceleration: counts/s2", |rig| {
        writes_rates(rig, [50_000, 500_000])
    }),
    (ISV2, "- {entry: 0x2008}", |rig| {
        resolution_follows(rig, 2000, 2000)
    }),
    (ISV2, "- factor_group", |rig| {
        resolution_follows(rig, 0, 10_000)
    }),
    (ISV2, "homing_methods:", |rig| {
        refuses(rig, |axis| {
            axis.home(searching(Homing::method(15))).map(drop)
        })
    }),
    (ISV2, "homing_to_block:", homes_against_the_lower_stop),
    (
        ISV2,
        "- software_limits_need_homing",
        limits_wait_for_homing,
    ),
    (
        ISV2,
        "- no_software_limits_in_velocity",
        a_run_stops_at_the_limit,
    ),
    (ESIMOT, "counts_per_revolution:", |rig| {
        moves_in(rig, revolutions(1.0), 4096)
    }),
    (ESIMOT, "electronic_axle:", |rig| {
        Ok(ready(rig)?.follow_pulses()?.poll()? == MoveState::Done)
    }),
    (ESIMOT, "homing_methods:", |rig| {
        refuses(rig, |axis| {
            axis.home(searching(Homing::method(8))).map(drop)
        })
    }),
    (ESIMOT, "homing_to_block:", homes_against_the_lower_stop),
    (ESIMOT, "homing_required:", positioning_waits_for_homing),
    (
        ESIMOT,
        "velocity_ramp_time:",
        the_velocity_ramp_takes_its_time,
    ),
    (
        ESIMOT,
        "homing_ramp_time:",
        the_homing_ramp_is_written_as_a_time,
    ),
    (ESIMOT, "velocity_rpdo:", a_velocity_changes_by_sdo),
    (ESIMOT, "remapping:", pdos_are_mapped_on_a_started_node),
    (ESIMOT, "error_history:", the_history_names_a_fault),
    (ESIMOT, "- queue_overwrites", no_queued_move_is_skipped),
    (
        ESIMOT,
        "- target_write_ends_homing",
        a_homing_is_told_its_position,
    ),
    (
        ESIMOT,
        "- software_limits_need_homing",
        limits_wait_for_homing,
    ),
    (
        ESIMOT,
        "- no_software_limits_in_velocity",
        a_run_stops_at_the_limit,
    ),
];

/// The drive's YAML without the line that starts so, and without the lines indented under it.
fn yaml_without(name: &str, start: &str) -> String {
    let indent = |line: &str| line.len() - line.trim_start().len();
    let lines: Vec<_> = canopen_devices::description(name)
        .unwrap()
        .yaml
        .lines()
        .collect();
    let first = lines
        .iter()
        .position(|line| line.trim_start().starts_with(start))
        .unwrap();
    let below = lines[first + 1..]
        .iter()
        .take_while(|line| indent(line) > indent(lines[first]));
    let mut rest = lines.clone();
    rest.drain(first..=first + below.count());
    let only_child =
        rest[first - 1].ends_with(':') && indent(rest[first]) <= indent(rest[first - 1]);
    if only_child {
        rest.remove(first - 1);
    }
    rest.join("\n")
}

#[test]
fn each_oddity_is_handled_because_of_its_line() {
    let mut wrong = Vec::new();
    for &(name, line, program) in ODDITIES {
        let with = program(&Rig::new(name));
        if with != Ok(true) {
            wrong.push(format!("{name} with `{line}`: {with:?}"));
        }
        let bundled = canopen_devices::description(name).unwrap();
        let loader = bundled
            .variant
            .into_iter()
            .fold(Loader::new(), Loader::variant);
        let lacking = match loader.load_text(bundled.file_name, yaml_without(name, line)) {
            Ok(loaded) => device_info(&loaded.description),
            // A unit cannot be left out, which the reader says.
            Err(error)
                if error.to_string().contains(line.split(':').next().unwrap())
                    && !line.starts_with('-') =>
            {
                continue;
            }
            Err(error) => panic!("{name} without `{line}`: {error}"),
        };
        if program(&Rig::of(Simulator::new(), described(name).0, lacking)) == Ok(true) {
            wrong.push(format!("{name} works without `{line}`"));
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn every_line_under_drive_has_a_program() {
    // Headings, and the lines that say what is assumed without them.
    let plain = [
        "modes:",
        "units:",
        "quirks:",
        "position: counts",
        "velocity: rpm",
        "acceleration: rpm/s",
        // An axis sends neither command to an enabled drive unless it is asked to.
        "- nmt_aborts_connection",
    ];
    for name in [ACS, TMCM, ISV2, ESIMOT] {
        let yaml = canopen_devices::description(name).unwrap().yaml;
        let section = yaml.lines().skip_while(|line| *line != "drive:").skip(1);
        let section: Vec<_> = section.take_while(|line| line.starts_with(' ')).collect();
        assert!(section.len() > 5);
        let covered: Vec<_> = ODDITIES
            .iter()
            .filter(|oddity| oddity.0 == name)
            .map(|o| yaml_without(name, o.1))
            .collect();
        for line in section {
            let count = |text: &str| text.lines().filter(|other| *other == line).count();
            let taken = covered.iter().any(|without| count(without) < count(yaml));
            let heading = plain
                .iter()
                .chain(&["counts_per_revolution:", "#"])
                .any(|start| line.trim().starts_with(start));
            assert!(taken || heading, "{name}: {line}");
        }
    }
}

fn says_that_it_is_not_homed(rig: &Rig) -> Verdict {
    Ok(ready(rig)?.drive_is_homed()? == Some(false))
}

fn ready(rig: &Rig) -> Result<Axis, MotionError> {
    rig.motor.set_limit_switches(-(1 << 30)..=1 << 30);
    let mut axis = rig.node.axis()?;
    axis.set_settings(
        AxisSettings::DEFAULT
            .with_mm_per_revolution(10.0)
            .with_motion_timeout(ms(5000)),
    )?;
    axis.enable()?;
    Ok(axis)
}

/// Whether the command fails with nothing written.
fn refuses(rig: &Rig, command: fn(&mut Axis) -> Result<(), MotionError>) -> Verdict {
    let mut axis = ready(rig)?;
    rig.sent();
    Ok(command(&mut axis).is_err() && rig.written().is_empty())
}

fn moves_in(rig: &Rig, target: Position, expected: i64) -> Verdict {
    ready(rig)?.move_to(target, PROFILE)?.wait()?;
    Ok(rig.motor.position() == expected)
}

fn writes_rates(rig: &Rig, expected: [i64; 2]) -> Verdict {
    ready(rig)?.move_to(counts(1), PROFILE)?;
    Ok([0x6081, 0x6083].map(|index| rig.device.get((index, 0)).unwrap()) == expected)
}

fn resolution_follows(rig: &Rig, pulses: i64, expected: i64) -> Verdict {
    rig.device.set((0x2008, 0), pulses).unwrap();
    moves_in(rig, revolutions(1.0), expected)
}

fn target_reached_needs_the_vendors_window(rig: &Rig) -> Verdict {
    rig.device.set((0x21F1, 0), 0).unwrap();
    rig.device.set((0x21F2, 0), 0).unwrap();
    moves_in(rig, mm(2.0), 2000)
}

fn a_halted_move_resumes(rig: &Rig) -> Verdict {
    let mut axis = ready(rig)?;
    let mut motion = axis.move_to(mm(30.0), PROFILE)?;
    motion.watch(ms(200))?;
    motion.halt()?;
    motion.resume()?;
    motion.wait()?;
    Ok(rig.motor.position() == 30_000)
}

fn pdos_are_mapped_on_a_started_node(rig: &Rig) -> Verdict {
    let other = [canopen_runtime::typed::Mapping::new(0x6040, 0, 16)];
    let (pdo, on_event) = (
        canopen_runtime::PdoId::Receive(1),
        canopen_runtime::Transmission::OnEvent,
    );
    rig.node.configure_pdo(pdo, &other, on_event).unwrap();
    rig.node.start().unwrap();
    rig.node.axis()?.map_pdos().map(|()| true)
}

fn another_velocity_unit_is_not_guessed(rig: &Rig) -> Verdict {
    rig.device.set((0x208C, 0), 0).unwrap();
    refuses(rig, |axis| axis.move_to(counts(1), PROFILE).map(drop))
}

fn unwired_limit_switches_are_ignored(rig: &Rig) -> Verdict {
    let mut axis = rig.node.axis()?;
    axis.ignore_limit_switches()?;
    axis.enable()?;
    axis.move_to(counts(900), PROFILE)?.wait().map(|()| true)
}

fn a_second_axis_enables(rig: &Rig) -> Verdict {
    ready(rig)?.disable()?;
    ready(rig).map(|_| true)
}

fn a_cancelled_move_stays_cancelled(rig: &Rig) -> Verdict {
    let mut axis = ready(rig)?;
    let began = rig.network.now();
    axis.move_to(revolutions(10.0), PROFILE)?.cancel()?;
    let is_prompt = rig.network.now() - began < ms(400);
    axis.move_to(counts(0), PROFILE)?.wait()?;
    Ok(is_prompt && rig.motor.distance_travelled() < 51_200.0)
}

fn two_velocity_ramps(axis: &mut Axis) -> Result<(), MotionError> {
    axis.run_at(PROFILE.with_deceleration(rpm_per_s(100.0)))
        .map(drop)
}

fn a_homing_halts(rig: &Rig) -> Verdict {
    let mut axis = ready(rig)?;
    rig.motor.remove_home_switch();
    let mut homing = axis.home(HOMING)?;
    homing.watch(ms(200))?;
    homing.halt()?;
    Ok(rig.motor.velocity() == 0.0)
}

fn a_failed_homing_is_told_at_once(rig: &Rig) -> Verdict {
    let mut axis = ready(rig)?;
    rig.motor.remove_home_switch();
    rig.motor.set_limit_switches(-20_000..=20_000);
    let (mut homing, began) = (axis.home(HOMING)?, rig.network.now());
    let has_failed = matches!(cause(homing.wait()), Cause::HomingFailed(_));
    Ok(has_failed && rig.network.now() - began < ms(1200))
}

fn stopping_the_node_leaves_no_fault(rig: &Rig) -> Verdict {
    let mut axis = ready(rig)?;
    axis.stop_node()?;
    rig.network.sleep(ms(100));
    Ok(rig.motor.state() != State::Fault)
}

fn homes_against_the_lower_stop(rig: &Rig) -> Verdict {
    rig.motor.set_hard_stops(-3000..=9000);
    ready(rig)?
        .home(searching(Homing::to_block(Direction::Negative)))?
        .wait()?;
    Ok(rig.motor.position() == -3000)
}

fn limited(rig: &Rig) -> Result<Axis, MotionError> {
    rig.device.set((0x607D, 1), -10_000).unwrap();
    rig.device.set((0x607D, 2), 10_000).unwrap();
    ready(rig)
}

fn limits_wait_for_homing(rig: &Rig) -> Verdict {
    let mut axis = limited(rig)?;
    axis.move_to(counts(11_000), PROFILE)?.wait()?;
    axis.home(Homing::here())?.wait()?;
    Ok(matches!(
        cause(axis.move_to(counts(11_000), PROFILE)),
        Cause::OutOfRange { .. }
    ))
}

fn a_run_stops_at_the_limit(rig: &Rig) -> Verdict {
    let mut axis = limited(rig)?;
    axis.home(Homing::here())?.wait()?;
    let outcome = axis.run_at(PROFILE)?.watch(ms(3000));
    rig.network.sleep(ms(1000));
    Ok(outcome.is_err() && rig.motor.position() < 20_000)
}

fn positioning_waits_for_homing(rig: &Rig) -> Verdict {
    rig.device.set((0x209C, 0), 1).unwrap();
    let mut axis = ready(rig)?;
    let refused = axis
        .move_to(counts(900), PROFILE)
        .err()
        .map(|error| error.cause)
        == Some(Cause::NotHomed);
    axis.home(Homing::here())?.wait()?;
    axis.move_to(counts(900), PROFILE)?.wait().map(|()| refused)
}

fn the_velocity_ramp_takes_its_time(rig: &Rig) -> Verdict {
    let mut axis = ready(rig)?;
    let mut run = axis.run_at(Profile::new(rpm(600.0)).with_ramp(rpm_per_s(750.0)))?;
    run.watch(ms(400))?;
    Ok((295.0..=305.0).contains(&run.velocity()?.rpm().unwrap()))
}

fn the_homing_ramp_is_written_as_a_time(rig: &Rig) -> Verdict {
    rig.device.set((0x607F, 0), 2400).unwrap();
    ready(rig)?.home(HOMING)?.wait()?;
    Ok(rig.device.get((0x209A, 0)).unwrap() == 800)
}

fn a_velocity_changes_by_sdo(rig: &Rig) -> Verdict {
    let mut axis = ready(rig)?;
    axis.run_at(PROFILE)?.wait()?;
    axis.run_at(rpm(-300.0))?.wait()?;
    Ok(rig.motor.velocity() < 0.0)
}

fn the_history_names_a_fault(rig: &Rig) -> Verdict {
    rig.sim
        .inject(canopen_sim::Disturbance::drop().with_id(0x81));
    rig.motor.raise_fault(0xFF54);
    Ok(rig.node.axis()?.fault()?.and_then(DriveFault::code) == Some(0xFF54))
}

fn no_queued_move_is_skipped(rig: &Rig) -> Verdict {
    let mut axis = ready(rig)?;
    for target in [4096, -4096, 0] {
        axis.move_to(counts(target), PROFILE)?;
    }
    axis.current_move().wait()?;
    Ok(rig.motor.distance_travelled() > 16_000.0)
}

fn a_homing_is_told_its_position(rig: &Rig) -> Verdict {
    let mut axis = ready(rig)?;
    rig.motor.remove_home_switch();
    let mut homing = axis.home(HOMING)?;
    homing.watch(ms(300))?;
    homing.finish_homing_at(counts(100_000))?;
    Ok(axis.is_homed() && axis.position()?.counts() >= 100_000)
}

fn each_interlock_is_named(rig: &Rig) -> Verdict {
    let is_named = |outcome: Result<(), MotionError>, word| matches!(outcome.map_err(|error| error.cause), Err(Cause::Interlock(text)) if text.contains(word));
    let mut named = true;
    for (status, word) in [(0x1F, "disagree"), (0x13, "supply"), (0x07, "is open")] {
        rig.device.set((0x251A, 0), status).unwrap();
        named &= is_named(ready(rig).map(drop), word);
    }
    rig.device.set((0x251A, 0), 0x17).unwrap();
    rig.device.set((0x2129, 0), 2).unwrap();
    let moved = ready(rig)?.move_to(mm(1.0), PROFILE).map(drop);
    Ok(named && is_named(moved, "clamp"))
}

fn a_stream_needs_no_bit_12(rig: &Rig) -> Verdict {
    rig.network.start_sync(ms(10)).unwrap();
    ready(rig)?
        .stream_positions(mm_per_s(1.0))?
        .finish()
        .map(|()| true)
}

fn the_watchdog_stops_the_axis(rig: &Rig) -> Verdict {
    rig.device.set((0x1029, 1), 1).unwrap();
    let mut axis = ready(rig)?;
    axis.arm_watchdog(127, ms(150))?;
    axis.run_at(PROFILE)?.watch(ms(300))?;
    let cut = rig
        .sim
        .inject(canopen_sim::Disturbance::drop().sent_by_host());
    rig.network.sleep(ms(700));
    let has_stopped = rig.motor.velocity() == 0.0;
    cut.remove();
    rig.network.sleep(ms(100));
    // The node is in Stopped, where it answers nothing.
    axis.reset_fault()?;
    axis.enable().map(|()| has_stopped)
}

/// Without the line, only the value that CiA 301 gives for "do nothing" is changed.
fn the_watchdog_is_set_as_described(rig: &Rig) -> Verdict {
    rig.device.set((0x1029, 1), 2).unwrap();
    ready(rig)?.arm_watchdog(127, ms(150))?;
    Ok(rig.device.get((0x1029, 1)).unwrap() == 0)
}

fn the_start_waits_for_the_brake(rig: &Rig, entry: u16) -> Verdict {
    rig.device.set((entry, 0), 200).unwrap();
    let has_moved = moves_in(rig, counts(900), 900)?;
    Ok(has_moved
        && rig
            .written()
            .iter()
            .filter(|write| **write == (0x6040, 0x1F))
            .count()
            == 1)
}

fn the_block_gets_the_torque_asked_for(rig: &Rig) -> Verdict {
    rig.motor.set_hard_stops(-3000..=9000);
    let homing = searching(Homing::to_block(Direction::Negative)).with_torque_limit(percent(25.9));
    ready(rig)?.home(homing)?.wait()?;
    Ok(rig.motor.block_torque() == Some(250.0))
}
