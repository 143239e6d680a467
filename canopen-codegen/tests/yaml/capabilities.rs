//! The sections `device`, `communication` and `drive`.

use canopen_codegen::{
    Description, Loader,
    model::{
        Activation, Address, DataType, Direction, EntryValue, ErrorHistory, ExpectedIdentity, Mode,
        Quirk, Remapping, Resolution, Role, Value,
    },
};

use crate::fixture::{EVERY_KEY, all_refused, entry, int};

fn pump() -> Description {
    Loader::new()
        .load_text("a.yaml", EVERY_KEY)
        .unwrap()
        .description
}

fn at(index: u16) -> Address {
    Address::new(index, 0)
}

fn set(index: u16, value: i128) -> EntryValue {
    EntryValue {
        address: at(index),
        value: Value::Integer(value),
    }
}

#[test]
fn the_device_is_named_and_identified() {
    let pump = pump();
    assert_eq!(pump.name, "pump");
    assert_eq!(pump.device.vendor.as_deref(), Some("Müller Antriebe"));
    assert_eq!(pump.device.order_code.as_deref(), Some("0042"));
    let identity = ExpectedIdentity {
        vendor_id: Some(0x286),
        product_code: Some(10),
        revision: Some(0x1_0002),
    };
    assert_eq!(pump.identity, identity);
    assert_eq!(entry(&pump, 0x1018, 1).default, int(0x286));
    let node = &pump.commissioning;
    assert_eq!(
        (node.node_id, node.bit_rate, node.serial_number),
        (Some(5), Some(500), Some(77))
    );
    assert_eq!(pump.dummy_usage, [DataType::U8, DataType::U16].into());
}

#[test]
fn communication_reaches_the_model() {
    let own = pump().communication;
    assert_eq!(
        (own.sdo_block, own.lss, own.error_history),
        (Some(false), true, ErrorHistory::VendorNumbers)
    );
    assert_eq!(own.bit_rates, [125, 500].into());
    let pdo = own.pdo;
    assert_eq!(
        (pdo.max_entries, pdo.granularity, pdo.no_rtr_bit_required),
        (Some(4), Some(8), true)
    );
    assert_eq!(pdo.transmission_types, Some([1, 2, 3, 255].into()));
    assert_eq!(
        (pdo.inhibit_time_unit_us, pdo.remapping),
        (Some(1000), Remapping::PreOperational)
    );
    let store = own.store.unwrap();
    assert_eq!(
        (store.writes, store.confirm),
        (vec![set(0x3000, 0x5A5A)], Some(set(0x3001, 0x5555)))
    );
    assert_eq!(store.timeout_ms, Some(3000));
    assert_eq!(own.restore.unwrap().writes, [set(0x3000, 1)]);
    let (id, rate) = (own.node_id.unwrap(), own.bit_rate.unwrap());
    assert_eq!(
        (id.entry, id.activation),
        (at(0x3002), Activation::ResetNode)
    );
    assert_eq!(id.store.unwrap().writes, [set(0x3000, 2)]);
    assert_eq!(
        (rate.entry, rate.activation),
        (at(0x3003), Activation::PowerCycle)
    );
    assert_eq!(rate.codes, [(125, 4), (500, 2)].into());
}

#[test]
fn the_entries_of_a_procedure_are_no_settings() {
    let pump = pump();
    let roles = [0x3000, 0x3002, 0x3003].map(|index| entry(&pump, index, 0).role.unwrap());
    assert_eq!(roles, [Role::Command, Role::NodeId, Role::BitRate]);
}

#[test]
fn the_drive_reaches_the_model() {
    let drive = pump().drive.unwrap();
    assert_eq!(
        drive.modes,
        Some([Mode::ProfilePosition, Mode::ProfileVelocity, Mode::Homing].into())
    );
    assert_eq!(drive.homing_methods, Some([-2, 17, 18, 19, 35].into()));
    assert_eq!(drive.homing_to_block, [(-2, Direction::Negative)].into());
    assert_eq!(
        (drive.electronic_axle, drive.velocity_rpdo),
        (Some(-1), Some(1))
    );
    assert_eq!(drive.position_window, Some((at(0x2010), at(0x2011))));
    assert_eq!(drive.limit_switches_off, Some(set(0x2012, 3)));
    let named = [
        drive.homing_required,
        drive.velocity_ramp_time,
        drive.homing_ramp_time,
    ];
    assert_eq!(named, [0x2013, 0x2010, 0x2011].map(|index| Some(at(index))));
    assert_eq!(
        drive.quirks,
        [Quirk::NoModeRewrite, Quirk::NmtStopFaults].into()
    );

    let units = drive.units.unwrap();
    assert_eq!(units.mm_per_count, Some(0.001));
    assert_eq!(
        (units.velocity_in_counts, units.acceleration_in_counts),
        (Some(1000.0), None)
    );
    assert_eq!(units.rates_require, Some(set(0x2013, 181)));
    assert_eq!(
        units.counts_per_revolution,
        [
            Resolution::Entry(at(0x2010)),
            Resolution::Microsteps {
                full_steps: at(0x2011),
                exponent: at(0x2012)
            },
            Resolution::FactorGroup,
            Resolution::Fixed(4096),
        ]
    );
}

#[test]
fn a_capability_that_cannot_be_is_refused() {
    all_refused(
        "objects:
  0x2000: {name: Code, type: u8, access: rw}
  0x2100: {name: Gain, type: f32, access: ro}",
        "
device: {node_id: 128}
=> invalid-value: a node id is 1 to 127, not 128

device: {bit_rate: 500000}
=> invalid-value: no CAN bus runs at 500000 kbit/s (a bit rate is in kbit/s, such as 500)

communication: {bit_rates: [125, 10000]}
=> invalid-value: no CAN bus runs at 10000 kbit/s (a bit rate is in kbit/s, such as 500)

communication: {bit_rate: {entry: 0x2000, codes: {0: 100}}}
=> invalid-value: no CAN bus runs at 0 kbit/s (a bit rate is in kbit/s, such as 500)

communication: {bit_rate: {entry: 0x2000, codes: {500: 500}}}
=> invalid-value: the code 500 does not fit 2000h:00, which is of type u8 (u8 holds 0 to 255)

communication: {lss: yes}
=> invalid-value: expected `true` or `false`, found `yes`

communication: {pdo: {max_entries: 0}}
=> invalid-value: a PDO has room for 1 to 64 entries

communication: {pdo: {granularity: 0}}
=> invalid-value: the granularity is 1 to 64 bits (for mappings that cannot change, state `remapping: fixed`)

communication: {pdo: {inhibit_time_unit_us: 0}}
=> invalid-value: the unit of the inhibit time cannot be 0

communication: {store: {write: {}}}
=> invalid-value: `write` needs an entry and its value

communication: {store: {write: {0x2000: 1}, confirm: {0x2000: 1, 0x2100: 1}}}
=> invalid-value: expected one entry and its value, such as `{0x2000: 1}`

communication: {node_id: {entry: 0x2100}}
=> wrong-access: 2100h:00 is ro and cannot be written

drive: {homing_required: 0x2100}
=> invalid-value: 2100h:00 is of type f32, but an integer is needed

drive: {electronic_axle: 1}
=> invalid-value: a vendor's mode is negative

drive: {homing_methods: [35], homing_to_block: {-1: positive}}
=> invalid-value: homing method -1 is not among `homing_methods`

drive: {units: {position: counts, velocity: mm/s, acceleration: rpm/s}}
=> invalid-value: a rate in a length needs a position in a length

drive: {units: {position: mm, velocity: rpm, acceleration: rpm/s, counts_per_revolution: [{fixed: 0}]}}
=> invalid-value: expected `fixed` above 0, `entry`, or `full_steps` with `exponent`

drive: {units: {position: µm, velocity: rpm, acceleration: rpm/s}}
=> invalid-value: unknown value `µm` (did you mean `um`?)

drive: {units: {position: cm, velocity: rpm, acceleration: rpm/s}}
=> invalid-value: unknown value `cm` (expected one of: counts, nm, um, mm)

drive: {velocity_rpdo: 0}
=> invalid-value: RPDOs count from 1 to 512

drive: {quirks: [nmt_stop_fault]}
=> invalid-value: unknown value `nmt_stop_fault` (did you mean `nmt_stop_faults`?)",
    );
}
