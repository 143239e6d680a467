//! Which PDOs an axis uses.

use canopen_runtime::motion::*;
use canopen_runtime::typed::Mapping;
use canopen_runtime::{PdoId, Transmission};
use canopen_sim::Disturbance;

use crate::rig::*;

#[test]
fn the_acs_moves_on_its_default_pdos_alone() {
    for transmission in [255, 1] {
        let rig = Rig::new(ACS);
        for index in [0x1400, 0x1401, 0x1800, 0x1801, 0x1802] {
            rig.device.set((index, 2), transmission).unwrap();
        }
        rig.network.start_sync(ms(10)).unwrap();
        let mut axis = rig.node.axis().unwrap();
        axis.use_pdos().unwrap();
        assert!(
            rig.written().iter().all(|write| write.0 >= 0x2000),
            "a PDO was changed"
        );
        axis.enable().unwrap();
        axis.move_to(mm(20.0), mm_per_s(50.0))
            .unwrap()
            .wait()
            .unwrap();
        axis.move_by(mm(-5.0), mm_per_s(25.0))
            .unwrap()
            .wait()
            .unwrap();
        assert_eq!(
            (rig.motor.position(), rig.device.get((0x6081, 0)).unwrap()),
            (15_000, 25)
        );
        let mut ids: Vec<_> = rig.sent().iter().map(|frame| frame.id().raw()).collect();
        ids.sort_unstable();
        ids.dedup();
        assert_eq!(ids, [0x201, 0x301]);
    }
}

#[test]
fn the_default_pdos_of_the_tmcm_and_the_esimot_serve_too() {
    for name in [TMCM, ESIMOT] {
        let rig = Rig::new(name);
        let mut axis = rig.axis(Carrier::Sdo);
        axis.use_pdos().unwrap();
        axis.enable().unwrap();
        axis.run_at(PROFILE).unwrap().wait().unwrap();
        axis.home(Homing::here()).unwrap().wait().unwrap();
        axis.move_to(counts(5000), PROFILE).unwrap().wait().unwrap();
        rig.assert_rests_at(5000);
        // RPDO 2 carries the mode, which a frame must not repeat.
        assert!(rig.sent().iter().all(|frame| frame.id().raw() != 0x301));
    }
}

#[test]
fn a_drive_without_mappings_says_what_to_do() {
    let rig = Rig::new(PLAIN);
    let mut axis = rig.node.axis().unwrap();
    assert!(cause(axis.use_pdos()).to_string().contains("map_pdos"));
    axis.enable().unwrap();
    assert!(
        cause(axis.map_pdos())
            .to_string()
            .contains("before the axis is enabled")
    );
    axis.move_to(counts(100), PROFILE).unwrap().wait().unwrap();
}

#[test]
fn a_target_in_another_frame_than_its_start_is_confirmed() {
    let rig = Rig::new(PLAIN);
    let layouts = [
        (PdoId::Receive(1), Mapping::new(0x6040, 0, 16)),
        (PdoId::Receive(2), Mapping::new(0x607A, 0, 32)),
        (PdoId::Transmit(1), Mapping::new(0x6041, 0, 16)),
    ];
    for (pdo, entry) in layouts {
        rig.node
            .configure_pdo(pdo, &[entry], Transmission::OnEvent)
            .unwrap();
    }
    let mut axis = rig.node.axis().unwrap();
    axis.use_pdos().unwrap();
    axis.enable().unwrap();
    rig.sim.inject(Disturbance::drop().with_id(0x301));
    axis.move_to(counts(900), PROFILE).unwrap().wait().unwrap();
    rig.assert_rests_at(900);
}

#[test]
fn a_silent_tpdo_is_made_up_for_by_sdo() {
    on_all(|rig, carrier| {
        let mut axis = rig.enabled(carrier);
        rig.sim.inject(Disturbance::drop().with_id(0x181));
        axis.move_to(counts(4000), PROFILE).unwrap().wait().unwrap();
        assert_eq!(axis.position().unwrap().counts(), 4000);
    });
}

#[test]
fn a_pdo_that_the_program_remaps_is_not_sent_again() {
    let rig = Rig::new(PLAIN);
    let mut axis = rig.enabled(Carrier::EventPdos);
    let other = [Mapping::new(0x6040, 0, 16), Mapping::new(0x60FF, 0, 32)];
    rig.node
        .configure_pdo(PdoId::Receive(1), &other, Transmission::OnEvent)
        .unwrap();
    let error = rig.stays(|| axis.move_to(counts(900), PROFILE).unwrap_err());
    assert!(error.to_string().contains("RPDO 1"), "{error}");
    assert_eq!(rig.device.get((0x60FF, 0)).unwrap(), 0);
}

#[test]
fn a_leftover_tpdo_is_kept_from_filling_a_slow_bus_unless_the_program_receives_it() {
    let rig = Rig::new(ESIMOT);
    rig.sim.set_wire(canopen_sim::Wire::new(125_000));
    let config = rig
        .node
        .pdo_config(canopen_runtime::PdoId::Transmit(4))
        .unwrap();
    let own = rig.node.subscribe_raw(&config).unwrap();
    let _axis = rig.enabled(Carrier::SyncPdos);
    let inhibit_times = [0x1802, 0x1803].map(|index| rig.device.get((index, 3)).unwrap());
    assert_eq!(inhibit_times, [50, 0]);
    assert!(own.latest().unwrap().is_some());
}
