use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use canopen_runtime::NodeId;
use canopen_runtime::motion::{rpm, rpm_per_s};

use super::super::messages::Order;
use super::super::workers::{Workers, site::Stated};
use super::*;

/// The cell with `x` enabled, which has 1000 counts in a millimetre and jogs at 5 mm/s.
fn enabled() -> (Bench, SimAxis) {
    let mut bench = Bench::cell();
    bench
        .press("3Aye")
        .wait(0.3)
        .shows("ready at 5 mm/s; watchdog armed; NOT HOMED");
    let axis = bench.axis(1);
    assert!(axis.has_torque() && axis.distance_travelled() == 0.0);
    (bench, axis)
}

#[test]
fn the_axis_moves_while_the_key_repeats_and_no_longer() {
    let (mut bench, axis) = enabled();
    bench
        .hold('→', 2.0)
        .shows("JOGGING")
        .shows("Velocity 5.0 mm/s");
    let released = axis.position();
    assert!((8000..9500).contains(&released), "{released}");
    bench.wait(0.4).shows("ready at");
    assert!(axis.velocity() == 0.0 && axis.has_torque());
    assert!(axis.position() - released < 1400);

    bench.press("+").hold('←', 1.0).shows("Velocity -10.0 mm/s");
}

#[test]
fn a_tap_is_one_short_step() {
    let (mut bench, axis) = enabled();
    bench.press("→").wait(1.0);
    assert!(
        (900..1400).contains(&axis.position()),
        "{}",
        axis.position()
    );
}

#[test]
fn a_jog_ends_at_the_end_of_the_travel() {
    let mut bench = Bench::cell();
    bench
        .press("]]3Aye")
        .hold('←', 2.0)
        .shows("Position -5.000 mm");
    assert_eq!(bench.axis(3).range_travelled(), -12_800..=0);
}

#[test]
fn keys_that_a_stalled_link_or_screen_has_held_up_move_nothing() {
    let (mut bench, axis) = enabled();
    bench.input(vec![key('→'); 40]).shows("came in a heap");
    // The rest of the heap may trickle in.
    bench.press("→→").wait(1.0);

    let at = bench.network.now();
    bench.wait(0.3).app().input(&Input {
        events: vec![key('→')],
        at,
    });
    bench.wait(1.0);
    assert_eq!(axis.distance_travelled(), 0.0);
    bench.press("→").wait(0.1);
    assert!(axis.velocity() > 0.0);
}

#[test]
fn after_a_stop_the_key_must_be_released() {
    let (mut bench, axis) = enabled();
    bench.hold('→', 1.0).press(" ").shows("The axis stands");
    let stopped = axis.position();
    bench.hold('→', 1.0);
    assert!(axis.position() == stopped && axis.has_torque());
}

#[test]
fn disarming_stops_the_axis_keeps_its_load_and_leaves_the_machines_watchdog_as_it_was() {
    let (mut bench, axis) = enabled();
    let consumer = || axis.node().get((0x1016, 1)).unwrap();
    assert_eq!(consumer(), 126 << 16 | 1000);
    bench.hold('→', 1.0).press("]").shows("still holds");
    assert!(axis.velocity() == 0.0 && axis.has_torque());
    assert_eq!(consumer(), 127 << 16 | 150);
    assert_eq!(bench.network.heartbeat(), None);

    bench.wait(2.0).press("5").lacks("register");
    bench.press("[3Ayd").shows("Disabled");
    assert!(!axis.has_torque() && axis.torque_losses().iter().all(|&speed| speed == 0.0));
}

#[test]
fn a_fault_ends_the_jog_and_a_held_key_does_not_start_it_again() {
    let (mut bench, axis) = enabled();
    bench.hold('→', 1.0);
    axis.raise_fault(0x3211);
    bench
        .press("→→→")
        .wait(0.2)
        .shows("the drive has a fault")
        .shows("f resets the fault");
    axis.clear_fault();
    let stopped = axis.position();
    bench.press("→f→e→→→").wait(0.2).shows("ready at");
    assert_eq!(axis.position(), stopped);
}

#[test]
fn each_drive_of_the_cell_jogs() {
    let mut bench = Bench::cell();
    for id in 1..=3 {
        bench.press("3Aye").wait(0.3).shows("watchdog armed");
        bench.hold('→', 1.2).shows("Velocity 5.0 mm/s").press("]");
        assert_eq!(bench.axis(id).velocity(), 0.0);
    }
}

#[test]
fn stop_brakes_what_another_program_has_left_running() {
    let mut bench = Bench::new("isv2-can@1");
    let id = NodeId::new(1).unwrap();
    let site = bench.session.site.clone();
    let mut left = site
        .node(id, site.known(id).unwrap())
        .unwrap()
        .axis()
        .unwrap();
    left.enable().unwrap();
    left.run_at(rpm(60.0)).unwrap().wait().unwrap();
    left.detach();
    bench.press(" ").shows("not armed");
    assert!(bench.axis(1).velocity() > 0.0);
    bench.press("Ay ").shows("The axis stands");
    assert!(bench.axis(1).velocity() == 0.0 && bench.axis(1).has_torque());
}

#[test]
fn a_drive_as_delivered_says_what_it_lacks_and_jogs_with_the_flags() {
    let mut bench = Bench::new("tmcm-1240@1");
    bench
        .press("3Aye")
        .shows("(6083h:00) is 0")
        .shows("--acceleration");
    assert!(!bench.axis(1).has_torque());
    for ignores_limit_switches in [false, true] {
        let mut site = Site::new(args("sim:tmcm-1240@1", None).open().unwrap());
        site.stated = Some(Stated {
            node: NodeId::new(1).unwrap(),
            description: None,
            scale: Default::default(),
            acceleration: Some(rpm_per_s(600.0)),
            ignores_limit_switches,
        });
        let mut bench = Bench::booted(site);
        bench
            .press("3Aye")
            .hold('→', 1.5)
            .shows(match ignores_limit_switches {
                true => "Velocity 30.0 rpm",
                false => "--ignore-limit-switches",
            });
    }
}

/// A drive with these further standard objects.
pub(super) fn drive(objects: &str) -> Bench {
    Bench::described(&format!(
        "version: 1\nname: plain\ndevice: {{profile: 402}}\n\
         drive: {{units: {{position: counts, counts_per_revolution: [{{fixed: 1000}}], velocity: counts/s, acceleration: counts/s2}}}}\n\
         standard: {{0x1000: {{default: 402}}, 0x1017: {{}}, 0x6040: {{}}, 0x6041: {{}}, 0x6060: {{}}, 0x6061: {{}}, \
         0x6064: {{}}, 0x606C: {{}}, 0x6083: {{default: 10000}}, 0x6084: {{default: 10000}}, {objects}}}"
    ))
}

#[test]
fn a_drive_without_a_watchdog_jogs_with_a_warning_but_only_toward_a_near_target() {
    let mut bench = drive("0x607A: {}, 0x6081: {}");
    bench
        .press("3Aye")
        .hold('→', 1.0)
        .shows("NO WATCHDOG: it has no heartbeat consumer");
    assert!(bench.axis(1).velocity() > 0.0);
    // As if the program had died.
    bench.sim.advance(Duration::from_millis(500));
    assert_eq!(bench.axis(1).velocity(), 0.0);

    let mut bench = drive("0x60FF: {}");
    bench
        .press("3Aye")
        .shows("would run on if this program died");
    assert!(!bench.axis(1).has_torque());
}

#[test]
fn a_drive_that_has_only_a_velocity_mode_jogs_under_its_watchdog() {
    let mut bench = drive("0x60FF: {}, 0x1016: {subs: [1]}, 0x6007: {}");
    let axis = bench.axis(1);
    bench
        .press("3Aye")
        .hold('←', 1.0)
        .shows("Velocity -30.0 rpm")
        .wait(0.5);
    assert!(axis.velocity() == 0.0 && axis.has_torque());
    bench.hold('→', 1.0);
    assert!(axis.velocity() > 0.0);
    bench.sim.advance(Duration::from_secs(2));
    assert_eq!(axis.velocity(), 0.0);
}

#[test]
fn a_panic_stops_the_axis_before_it_has_unwound() {
    let mut args = args("sim:isv2-can@1", None);
    // It runs in real time, and a loaded computer is late with replies.
    args.timeout = Some(20_000);
    let bus = args.open_with(|sim| Ok(sim.real_time_network()?));
    let site = Arc::new(Site::new(bus.unwrap()));
    let (network, id) = (&site.bus.network, NodeId::new(1).unwrap());
    let axis = site
        .bus
        .sim
        .as_ref()
        .unwrap()
        .node(1)
        .unwrap()
        .axis(0)
        .unwrap();
    let panic = catch_unwind(AssertUnwindSafe(|| {
        let workers = Workers::start(&site, 0, |_| {}).unwrap();
        workers.order(Order::Arm {
            node: id,
            device: site.known(id).unwrap(),
            axis: 0,
            taken: vec![id],
        });
        workers.order(Order::Enable);
        let end = network.now() + Duration::from_secs(60);
        workers.order(Order::Jog(rpm(60.0), end));
        while network.now() < end {
            assert!(axis.velocity() == 0.0, "the screen has a bug");
            network.sleep(STEP);
        }
    }));
    assert!(panic.is_err());
    assert!(axis.velocity() == 0.0 && axis.has_torque());
}
