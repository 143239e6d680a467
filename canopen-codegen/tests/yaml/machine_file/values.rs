//! What the keys of a file come to.

use std::time::Duration;

use canopen_codegen::machine::Machine;
use canopen_codegen::model::Direction;
use canopen_core::machine::{Amount, HomingMethod, Reset, StatedAxis, StatedHoming, Supervision};

use super::{FOLDER, file, load, writes};

const fn ms(millis: u64) -> Duration {
    Duration::from_millis(millis)
}

fn cell() -> Machine {
    Machine::load(format!("{FOLDER}/cell.yaml")).unwrap()
}

#[test]
fn the_bus_and_the_nodes() {
    let machine = cell();
    assert_eq!(
        (machine.name(), machine.bus(), machine.bit_rate()),
        ("cell", Some("can0"), 1_000_000)
    );
    let nodes = machine
        .nodes()
        .map(|it| (it.name(), it.id(), it.is_optional()));
    assert_eq!(
        Vec::from_iter(nodes),
        [("x", 1, false), ("y", 2, false), ("spare", 3, true)]
    );
    let files = machine.files().iter().map(|it| it.file_name().unwrap());
    assert_eq!(
        Vec::from_iter(files),
        ["cell.yaml", "drive.yaml", "saved.dcf"]
    );

    let plan = machine.plan();
    assert_eq!(
        (plan.cycle, plan.heartbeat, plan.host_id, plan.hang_timeout),
        (Some(ms(20)), Some(ms(50)), 100, ms(500))
    );
    let identities = plan.nodes.iter().map(|node| {
        let parts = node.identity;
        [
            parts.vendor_id,
            parts.product_code,
            parts.revision,
            node.serial_number,
        ]
    });
    let expected = [
        [Some(0xFB), None, Some(0x10000), Some(7)],
        [Some(0x11), Some(0x22), None, None],
        [None; 4],
    ];
    assert_eq!(Vec::from_iter(identities), expected);
    let [x, y, spare] = plan.nodes else { panic!() };
    assert_eq!((x.reset, x.boot_timeout), (Reset::Node, ms(8000)));
    assert_eq!((y.reset, y.boot_timeout), (Reset::Communication, ms(5000)));
    assert_eq!(spare.supervision, Supervision::Guarding(ms(1000), 3));
    assert!(std::ptr::eq(x.device, spare.device));
}

#[test]
fn what_the_bus_leaves_out() {
    for (cycle, hang_timeout) in [("", 100), (", cycle: 25ms", 250)] {
        let text = format!(
            "{{version: 1, machine: a, bus: {{bit_rate: 250k{cycle}}}, nodes: {{x: {{id: 1, device: io.yaml}}}}}}"
        );
        let plan = file().load_text(text).unwrap().plan();
        assert_eq!(
            (
                plan.bit_rate,
                plan.heartbeat,
                plan.host_id,
                plan.hang_timeout
            ),
            (250_000, Some(ms(100)), 127, ms(hang_timeout))
        );
    }
}

#[test]
fn an_axis_merges_with_two_defaults() {
    let expected = StatedAxis {
        counts_per_revolution: Some(2000.0),
        mm_per_revolution: Some(10.0),
        velocity_unit: Some(Amount::Counts(1.0)),
        acceleration_unit: Some(Amount::Revolutions(1.0)),
        scale_override: true,
        travel: Some((Amount::Mm(0.0), Amount::Mm(300.0))),
        modulo: None,
        max_velocity: Some(Amount::Mm(500.0)),
        max_acceleration: Some(Amount::Mm(2000.0)),
        position_tolerance: Some(Amount::Mm(0.1)),
        homing: Some(StatedHoming {
            method: HomingMethod::ToBlock(Direction::Positive),
            search_velocity: Some(Amount::Mm(20.0)),
            creep_velocity: Some(Amount::Mm(2.0)),
            acceleration: Some(Amount::Mm(100.0)),
            offset: Some(Amount::Mm(-1.0)),
            torque_limit: Some(30.0),
        }),
    };
    let nodes = cell().plan().nodes;
    assert_eq!(nodes[0].axes[0].settings, expected);
    assert_eq!(
        nodes[1].axes[0].settings.modulo,
        Some(Amount::Degrees(360.0))
    );
}

#[test]
fn the_preset_comes_first_and_a_default_keeps_its_order() {
    let machine = cell();
    let preset = ["2001h:00=01", "2000h:00=1E00"];
    let own = [
        "2000h:00=2800",
        "2001h:00=01",
        "6065h:00=64000000",
        "6099h:01=10270000",
    ];
    assert_eq!(writes(&machine, 0), [&preset[..], &own].concat());
    assert_eq!(
        writes(&machine, 1),
        ["2000h:00=FA00", "2001h:00=01", "2001h:00=00", "2001h:00=01"]
    );
}

#[test]
fn values_in_words_and_units() {
    let axis = "{counts_per_revolution: 4096, mm_per_revolution: 4, velocity_unit: counts/s, acceleration_unit: 10rpm/s}";
    for (setting, expected) in [
        ("Brake delay: 0.1 s", "2000h:00=E803"),
        ("2000h: 1Fh", "2000h:00=1F00"),
        ("options: invert | hold", "2002h:00=05"),
        ("label: 1.10", "2003h:00=312E3130"),
        ("modes_of_operation: csp", "6060h:00=08"),
        ("0x1016:2: 0x50064", "1016h:02=64000500"),
        ("0x607D:1: -2mm", "607Dh:01=00F8FFFF"),
        ("following_error_window: 0.1mm", "6065h:00=66000000"),
        ("profile_velocity: 8mm/s", "6081h:00=00200000"),
        ("profile_acceleration: 100mm/s2", "6083h:00=96000000"),
        // This entry has a unit of its own, which is not that of the axis.
        ("0x607F: 8mm/s", "607Fh:00=78000000"),
    ] {
        let machine = load(&format!(
            "x: {{like: drive, axis: {axis}, settings: {{{setting}}}}}"
        ));
        assert_eq!(writes(&machine.unwrap(), 0), [expected]);
    }
}

#[test]
fn a_description_may_settle_the_scale() {
    for (device, settings, expected) in [
        (
            "zimmer-acs40",
            "target_position: 1.5mm",
            "607Ah:00=DC050000",
        ),
        (
            "tmcm-1240",
            "0x208C: 181, profile_velocity: 50counts/s",
            "6081h:00=32000000",
        ),
    ] {
        let machine = load(&format!(
            "x: {{id: 1, device: {device}, settings: {{{settings}}}}}"
        ));
        assert_eq!(writes(&machine.unwrap(), 0).last().unwrap(), expected);
    }
}

#[test]
fn signals_and_layouts() {
    let nodes = cell().plan().nodes;
    let inputs = nodes[1]
        .inputs
        .iter()
        .map(|it| (it.name, it.address.index, it.shift % 8, it.bits));
    assert_eq!(
        Vec::from_iter(inputs),
        [("door", 0x2011, 0, 1), ("level", 0x2011, 4, 4)]
    );
    let outputs = nodes[1]
        .outputs
        .iter()
        .map(|it| (it.signal.name, it.signal.whole, it.on_loss));
    assert_eq!(
        Vec::from_iter(outputs),
        [("lamp", false, None), ("valve", true, Some(0xFFE7))]
    );

    let pdo = |transmits, number| {
        let mut pdos = nodes[2].pdos.iter();
        pdos.find(|it| (it.transmits, it.number) == (transmits, number))
            .unwrap()
    };
    let (rpdo, tpdo) = (pdo(false, 1), pdo(true, 1));
    assert_eq!(
        rpdo.mapping.unwrap(),
        [0x2010_0008, 0x6060_0008, 0x0005_0008]
    );
    assert_eq!((rpdo.can_id, rpdo.no_rtr), (Some(0x233), Some(true)));
    assert_eq!(
        (tpdo.inhibit_time, tpdo.event_timer),
        (Some(ms(5)), Some(ms(100)))
    );
    assert!(!pdo(false, 3).enabled && !pdo(false, 4).enabled);
}

#[test]
fn a_velocity_mode_is_set_only_after_its_target_is_zero() {
    let of = |mode| {
        let node = format!("x: {{like: drive, settings: {{0x6060: {mode}}}}}");
        writes(&load(&node).unwrap(), 0)
    };
    assert_eq!(of(3), ["60FFh:00=00000000", "6060h:00=03"]);
    assert_eq!(of(1), ["6060h:00=01"]);
}

#[test]
fn a_part_of_the_identity_that_the_device_cannot_report_is_not_expected() {
    let device = include_str!("drive.yaml").replace("subs: [1..4]", "subs: [1]");
    let file = super::file().bundled([("own", "own.yaml", &*device, None)]);
    let text = crate::fixture::versioned(&super::body("x: {id: 1, device: own}"));
    let identity = file.load_text(text).unwrap().plan().nodes[0].identity;
    assert_eq!(
        (identity.vendor_id, identity.product_code),
        (Some(0x11), None)
    );
}
