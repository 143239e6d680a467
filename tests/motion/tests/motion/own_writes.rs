//! A program that also writes to the drive by itself.

use canopen_runtime::motion::*;
use canopen_runtime::typed::Mapping;
use canopen_runtime::{PdoId, Transmission};

use crate::rig::*;

#[test]
fn a_pdo_does_not_bring_back_the_ramp_that_the_program_replaced() {
    let rig = Rig::new(PLAIN);
    let rates = [Mapping::new(0x6081, 0, 32), Mapping::new(0x6083, 0, 32)];
    for (pdo, mapping) in [
        (PdoId::Receive(1), &[Mapping::new(0x6040, 0, 16)][..]),
        (PdoId::Receive(2), &rates),
        (PdoId::Transmit(1), &[Mapping::new(0x6041, 0, 16)]),
    ] {
        rig.node
            .configure_pdo(pdo, mapping, Transmission::OnEvent)
            .unwrap();
    }
    let mut axis = rig.node.axis().unwrap();
    axis.use_pdos().unwrap();
    axis.enable().unwrap();
    rig.node.download_as((0x6083, 0), 777_u32).unwrap();
    axis.move_to(counts(9), rpm(60.0)).unwrap().wait().unwrap();
    assert_eq!(rig.device.get((0x6083, 0)).unwrap(), 777);
}

#[test]
fn a_stop_does_not_bring_back_the_target_from_before_the_programs_own_loop() {
    for stop in [Axis::halt, Axis::disable] {
        let rig = Rig::new(ACS);
        let mut axis = rig.enabled(Carrier::EventPdos);
        rig.node.download_as((0x6060, 0), 8_i8).unwrap();
        rig.network.sleep(ms(20));
        axis.position().unwrap();
        for step in 1..=20 {
            rig.device.set((0x607A, 0), 100 * step).unwrap();
            rig.network.sleep(ms(20));
        }
        rig.stays(|| stop(&mut axis).unwrap());
    }
}

#[test]
fn a_velocity_that_the_program_set_is_braked() {
    for stop in [Axis::halt, Axis::disable] {
        let rig = Rig::new(ISV2);
        let mut axis = rig.enabled(Carrier::Sdo);
        rig.node.download_as((0x6060, 0), 3_i8).unwrap();
        rig.node.download_as((0x60FF, 0), 5000_i32).unwrap();
        rig.network.sleep(ms(1000));
        let from = rig.motor.position();
        stop(&mut axis).unwrap();
        // 5,000 counts/s at 10,000 counts/s², where a drive without torque would stand at once.
        assert!(rig.motor.position() - from >= 1250);
        rig.stays(|| ());
    }
}

#[test]
fn a_resolution_that_acts_after_a_restart_is_not_used_before() {
    let rig = Rig::new(ISV2);
    let mut before = rig.enabled(Carrier::Sdo);
    rig.node.download_as((0x2008, 0), 20_000_i32).unwrap();
    let refused = cause(before.move_to(revolutions(1.0), PROFILE));
    assert!(refused.to_string().contains("restart"), "{refused}");
    let after = rig.node.axis().unwrap().scale().unwrap();
    assert_eq!(after.counts_per_revolution(), None);

    // It was not stored, so the restart brings the old one back.
    rig.device.reboot();
    rig.network.sleep(ms(1000));
    assert_eq!(turn(&mut rig.node.axis().unwrap()), 10_000);
}
