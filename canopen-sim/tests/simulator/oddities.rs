//! Each oddity shows on the drive that has it, and goes with its line in the description.

use std::fmt::Debug;

use canopen_codegen::model::{Drive, Quirk};
use canopen_runtime::cia402::State;

use crate::rig::{BIT_12, BIT_13, REACHED, Rig, assert_near, edited, frames};

/// What `scene` gives on the drive as described, and with `remove` applied.
fn both<T: Debug>(
    device: &str,
    remove: impl FnOnce(&mut Drive),
    scene: impl Fn(Rig) -> T,
) -> (T, T) {
    let plain = edited(device, |d| remove(d.drive.as_mut().unwrap()));
    (scene(Rig::new(device)), scene(Rig::new(plain)))
}

fn without(quirk: Quirk) -> impl FnOnce(&mut Drive) {
    move |drive| assert!(drive.quirks.remove(&quirk))
}

fn without_limit_switches(rig: Rig, mode: i64) -> Rig {
    rig.write(0x2005, 0, 3);
    rig.enabled(mode)
}

fn travelled(rig: &Rig) -> i64 {
    rig.axis().distance_travelled().round() as i64
}

#[test]
fn no_mode_rewrite() {
    let seen = both("tmcm-1240", without(Quirk::NoModeRewrite), |rig| {
        rig.enabled(1).try_write(0x6060, 0, 1)
    });
    assert_eq!(seen, (Err(0x0609_0030), Ok(())));
}

#[test]
fn no_change_immediately() {
    let seen = both("tmcm-1240", without(Quirk::NoChangeImmediately), |rig| {
        let rig = without_limit_switches(rig, 1);
        rig.set_point(50_000, 0);
        rig.set_point(1000, 0x20);
        rig.until_reached();
        travelled(&rig)
    });
    assert_eq!(seen, (99_000, 1000));
}

#[test]
fn symmetric_velocity_ramp() {
    let (odd, plain) = both("tmcm-1240", without(Quirk::SymmetricVelocityRamp), |rig| {
        let rig = without_limit_switches(rig, 3);
        rig.write(0x6083, 0, 100_000);
        rig.write(0x6084, 0, 1_000_000);
        rig.write(0x60FF, 0, 50_000);
        rig.wait(600);
        rig.write(0x60FF, 0, 0);
        rig.until_still()
    });
    assert_near(odd, 500, 3);
    assert_near(plain, 50, 3);
}

#[test]
fn no_halt_in_homing() {
    let seen = both("tmcm-1240", without(Quirk::NoHaltInHoming), |rig| {
        let rig = without_limit_switches(rig, 6);
        rig.axis().remove_home_switch();
        rig.write(0x6098, 0, 19);
        rig.control(&[0x1F, 0x11F]);
        rig.wait(500);
        rig.axis().velocity() != 0.0
    });
    assert_eq!(seen, (true, false));
}

#[test]
fn no_homing_error_bit() {
    let seen = both("tmcm-1240", without(Quirk::NoHomingErrorBit), |rig| {
        rig.axis().set_limit_switches(-9000..=9000);
        rig.axis().remove_home_switch();
        rig.enabled(6).home(19)
    });
    assert_eq!(seen, (0, BIT_13));
}

#[test]
fn nmt_stop_faults() {
    let seen = both("tmcm-1240", without(Quirk::NmtStopFaults), |rig| {
        let rig = rig.enabled(1);
        rig.send("000#0201");
        rig.axis().state()
    });
    assert_eq!(seen, (State::Fault, State::OperationEnabled));
}

#[test]
fn unwired_limit_inputs_read_as_tripped() {
    let remove = |drive: &mut Drive| drive.limit_switches_off = None;
    let seen = both("tmcm-1240", remove, |rig| {
        let rig = rig.enabled(1);
        rig.set_point(1000, 0);
        (rig.hear(1000), rig.axis().position())
    });
    let positive_limit = frames(&["081#01FF 81 0300000000"]);
    assert_eq!(seen, ((positive_limit, 0), (vec![], 1000)));
}

#[test]
fn rates_hold_only_with_the_stated_unit() {
    let remove = |drive: &mut Drive| drive.units.as_mut().unwrap().rates_require = None;
    let seen = both("tmcm-1240", remove, |rig| {
        rig.write(0x208C, 0, 0);
        let rig = without_limit_switches(rig, 3);
        rig.write(0x60FF, 0, 1000);
        rig.wait(100);
        rig.axis().velocity() == 1000.0
    });
    assert_eq!(seen, (false, true));
}

#[test]
fn some_entries_are_writable_only_in_some_states() {
    let rig = Rig::new("tmcm-1240");
    rig.control(&[6]);
    assert_eq!(rig.try_write(0x2005, 0, 3), Err(0x0800_0022));

    let rig = Rig::new("zimmer-acs40");
    rig.control(&[6, 7]);
    assert_eq!(rig.try_write(0x605D, 0, 2), Ok(()));
    rig.control(&[15]);
    assert_eq!(rig.try_write(0x605D, 0, 1), Err(0x0800_0022));
}

#[test]
fn the_acs_reaches_no_target_without_its_own_window() {
    let remove = |drive: &mut Drive| drive.position_window = None;
    let seen = both("zimmer-acs40", remove, |rig| {
        let rig = rig.enabled(1);
        rig.set_point(1000, 0);
        rig.wait(1000);
        (rig.axis().position(), rig.status(REACHED))
    });
    assert_eq!(seen, ((1000, 0), (1000, REACHED)));
}

#[test]
fn halt_drops_set_point() {
    let seen = both("zimmer-acs40", without(Quirk::HaltDropsSetPoint), |rig| {
        let rig = rig.enabled(1);
        rig.set_point(20_000, 0);
        rig.control(&[0x10F, 0x0F]);
        rig.wait(2000);
        rig.axis().position() == 20_000
    });
    assert_eq!(seen, (false, true));
}

#[test]
fn queue_overwrites() {
    let seen = both("esimot", without(Quirk::QueueOverwrites), |rig| {
        let rig = rig.enabled(1);
        for target in [1000, 2000, 3000] {
            rig.set_point(target, 0);
        }
        rig.until_reached();
        rig.axis().position()
    });
    assert_eq!(seen, (3000, 2000));
}

#[test]
fn target_write_ends_homing() {
    let seen = both("esimot", without(Quirk::TargetWriteEndsHoming), |rig| {
        let rig = rig.enabled(6);
        rig.axis().remove_home_switch();
        rig.write(0x6098, 0, 19);
        rig.control(&[0x1F]);
        rig.write(0x607A, 0, 0);
        rig.wait(500);
        rig.status(BIT_12)
    });
    assert_eq!(seen, (BIT_12, 0));
}

#[test]
fn software_limits_need_homing() {
    let seen = both("esimot", without(Quirk::SoftwareLimitsNeedHoming), |rig| {
        let rig = rig.enabled(1);
        rig.write(0x607D, 2, 500);
        rig.set_point(2000, 0);
        rig.until_reached();
        rig.axis().position()
    });
    assert_eq!(seen, (2000, 500));
}

#[test]
fn no_software_limits_in_velocity() {
    let seen = both(
        "isv2-can",
        without(Quirk::NoSoftwareLimitsInVelocity),
        |rig| {
            let rig = rig.enabled(6);
            rig.home(35);
            rig.write(0x607D, 2, 500);
            rig.write(0x60FF, 0, 5000);
            rig.write(0x6060, 0, 3);
            rig.wait(1500);
            rig.axis().position() > 500
        },
    );
    assert_eq!(seen, (true, false));
}

#[test]
fn positioning_can_require_homing() {
    let remove = |drive: &mut Drive| drive.homing_required = None;
    let seen = both("esimot", remove, |rig| {
        rig.write(0x209C, 0, 1);
        let rig = rig.enabled(1);
        rig.set_point(1000, 0);
        (rig.hear(1000), rig.axis().position())
    });
    let not_referenced = frames(&["081#22FF 81 0000000000"]);
    assert_eq!(seen, ((not_referenced, 0), (vec![], 1000)));
}

#[test]
fn a_velocity_acts_through_rpdo_4_or_after_a_halt() {
    let remove = |drive: &mut Drive| drive.velocity_rpdo = None;
    let seen = both("esimot", remove, |rig| {
        let rig = rig.enabled(3);
        let settled = || {
            rig.wait(200);
            rig.read(0x606C, 0)
        };
        rig.write(0x60FF, 0, 100);
        let by_sdo = settled();
        rig.control(&[0x10F, 0x0F]);
        let after_halt = settled();
        rig.send("000#0101");
        rig.send("501#0F00 C8000000");
        [by_sdo, after_halt, settled()]
    });
    assert_eq!(seen, ([0, 100, 200], [100, 100, 200]));
}

#[test]
fn two_ramps_are_times() {
    let remove =
        |drive: &mut Drive| (drive.velocity_ramp_time, drive.homing_ramp_time) = (None, None);
    let (odd, plain) = both("esimot", remove, |rig| {
        let settings = [(0x607F, 1000), (0x20A0, 400), (0x209A, 2000), (0x6098, 19)];
        for (index, value) in settings
            .into_iter()
            .chain([(0x6083, 10_000), (0x609A, 10_000)])
        {
            rig.write(index, 0, value);
        }
        rig.write(0x6099, 1, 500);
        rig.write(0x60FF, 0, 500);
        rig.axis().remove_home_switch();
        let rig = rig.enabled(3);
        let up = rig.until_reached();
        rig.write(0x6060, 0, 6);
        rig.control(&[0x1F]);
        rig.wait(200);
        rig.control(&[0x0F]);
        [up, rig.until_still()]
    });
    for (time, expected) in odd.into_iter().chain(plain).zip([200, 1000, 50, 50]) {
        assert_near(time, expected, 4);
    }
}

#[test]
fn the_esimot_hides_its_mode_and_logs_its_own_numbers() {
    let rig = Rig::new("esimot");
    assert_eq!(rig.try_read(0x6060, 0), Err(0x0601_0001));
    rig.axis().raise_fault(0xFF54);
    assert_eq!(rig.read(0x1003, 1), 3);
}

#[test]
fn a_vendor_byte_tells_faults_with_one_code_apart() {
    let rig = Rig::new("tmcm-1240");
    rig.axis().raise_vendor_fault(0x4310, 2);
    assert_eq!(rig.hear(1), frames(&["081#1043 09 0200000000"]));
}

/// Index pulses come once a revolution, so method 34 shows the counts in one.
#[test]
fn the_isv2_takes_its_resolution_from_pr0_08_or_else_after_a_disable() {
    let revolution = |rig: &Rig| {
        rig.axis().place(1);
        rig.home(34);
        rig.axis().position()
    };
    let rig = Rig::new("isv2-can").enabled(6);
    rig.write(0x6092, 1, 2000);
    assert_eq!(revolution(&rig), 10_000);
    rig.control(&[7, 15]);
    assert_eq!(revolution(&rig), 2000);

    rig.write(0x2008, 0, 3000);
    rig.write(0x3002, 0, 0x5A5A);
    rig.node.reboot();
    assert_eq!(revolution(&rig.enabled(6)), 3000);
}
