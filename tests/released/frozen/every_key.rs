//! Each key of `every-key.yaml` has the meaning that it had.

use canopen_codegen::model::{
    Access, Activation, Address, DataType, Direction, Effect, Entry, EntryValue, ErrorHistory,
    Mappable, Mode, Note, ObjectKind, PdoDirection, Procedure, Quirk, Remapping, Resolution, Role,
    TypeKind, Value, Writable,
};
use canopen_codegen::{Description, Loader};

use crate::path;

fn load(variant: &str, revision: &str) -> Description {
    let loader = Loader::new().variant(variant).revision(revision);
    loader.load(path("every-key.yaml")).unwrap().description
}

fn press() -> Description {
    load("plain", "1")
}

fn at(index: u16) -> Address {
    Address::new(index, 0)
}

fn entry(description: &Description, index: u16) -> &Entry {
    description.entry(at(index)).unwrap()
}

fn present<const N: usize>(description: &Description, indices: [u16; N]) -> [bool; N] {
    indices.map(|index| description.objects.contains_key(&index))
}

fn int(value: i128) -> Option<Value> {
    Some(Value::Integer(value))
}

fn set(index: u16, value: i128) -> EntryValue {
    EntryValue { address: at(index), value: Value::Integer(value) }
}

fn text(text: &Option<String>) -> &str {
    text.as_deref().unwrap()
}

fn note(note: &Option<Note>) -> (&str, Option<&str>) {
    let note = note.as_ref().unwrap();
    (&note.reason, note.section.as_deref())
}

fn writes(procedure: Option<Procedure>) -> Vec<EntryValue> {
    procedure.unwrap().writes
}

#[test]
fn device() {
    let press = press();
    let (plate, identity, node) = (&press.device, &press.identity, &press.commissioning);
    assert_eq!((&*press.name, press.profile), ("press", Some(402)));
    assert_eq!(
        [&plate.vendor, &plate.product, &plate.order_code, &plate.description, &plate.manual].map(text),
        ["Example", "P-1", "0042", "A servo press.", "P-1 Manual"]
    );
    assert_eq!(
        [identity.vendor_id, identity.product_code, identity.revision],
        [0x77, 9, 0x1_0001].map(Some)
    );
    assert_eq!((node.node_id, node.bit_rate, node.serial_number), (Some(5), Some(500), Some(1234)));
    assert_eq!(text(&node.node_name), "Left press");
    assert_eq!(press.dummy_usage, [DataType::U8, DataType::I16].into());
}

#[test]
fn communication() {
    let own = press().communication;
    assert_eq!((own.sdo_block, own.lss), (Some(true), true));
    assert_eq!(own.bit_rates, [250, 500].into());
    assert_eq!(own.error_history, ErrorHistory::VendorNumbers);

    let pdo = own.pdo;
    assert_eq!((pdo.max_entries, pdo.granularity, pdo.no_rtr_bit_required), (Some(4), Some(8), true));
    assert_eq!(pdo.transmission_types, Some([1, 2, 255].into()));
    assert_eq!((pdo.inhibit_time_unit_us, pdo.remapping), (Some(1000), Remapping::PreOperational));

    let store = own.store.unwrap();
    assert_eq!(store.writes, [set(0x3000, 1)]);
    assert_eq!((store.confirm, store.timeout_ms), (Some(set(0x3001, 2)), Some(3000)));
    assert_eq!(writes(own.restore), [set(0x3000, 3)]);

    let id = own.node_id.unwrap();
    assert_eq!((id.entry, id.activation), (at(0x3002), Activation::ResetNode));
    assert_eq!((text(&id.note), writes(id.store)), ("Switch 1 off.", vec![set(0x3000, 4)]));
    let rate = own.bit_rate.unwrap();
    assert_eq!((rate.entry, rate.activation), (at(0x3003), Activation::PowerCycle));
    assert_eq!(rate.codes, [(250, 3), (500, 2)].into());
    assert_eq!((text(&rate.note), writes(rate.store)), ("Switch 2 off.", vec![set(0x3000, 5)]));
}

#[test]
fn drive() {
    let drive = press().drive.unwrap();
    let modes = [
        Mode::ProfilePosition, Mode::Velocity, Mode::ProfileVelocity, Mode::ProfileTorque,
        Mode::Homing, Mode::InterpolatedPosition, Mode::CyclicPosition, Mode::CyclicVelocity,
        Mode::CyclicTorque,
    ];
    assert_eq!(drive.modes, Some(modes.into()));
    assert_eq!((drive.electronic_axle, drive.velocity_rpdo), (Some(-1), Some(1)));
    assert_eq!(drive.homing_methods, Some([-3, -2, 35].into()));
    assert_eq!(drive.homing_to_block, [(-2, Direction::Positive), (-3, Direction::Negative)].into());
    assert_eq!(drive.position_window, Some((at(0x2014), at(0x2015))));
    assert_eq!(drive.limit_switches_off, Some(set(0x2016, 3)));
    assert_eq!(
        [drive.homing_required, drive.velocity_ramp_time, drive.homing_ramp_time],
        [0x2017, 0x2018, 0x2019].map(at).map(Some)
    );
    let quirks = [
        Quirk::NoModeRewrite, Quirk::NoChangeImmediately, Quirk::QueueOverwrites,
        Quirk::HaltDropsSetPoint, Quirk::SymmetricVelocityRamp, Quirk::NoHaltInHoming,
        Quirk::NoHomingErrorBit, Quirk::TargetWriteEndsHoming, Quirk::NmtStopFaults,
        Quirk::SoftwareLimitsNeedHoming, Quirk::NoSoftwareLimitsInVelocity,
    ];
    assert_eq!(drive.quirks, quirks.into());

    let units = drive.units.unwrap();
    assert_eq!(units.rates_require, Some(set(0x2013, 181)));
    assert!(matches!(
        units.counts_per_revolution[..],
        [
            Resolution::Entry(entry),
            Resolution::Microsteps { full_steps, exponent },
            Resolution::FactorGroup,
            Resolution::Fixed(4096),
        ] if [entry, full_steps, exponent] == [0x2010, 0x2011, 0x2012].map(at)
    ));
}

#[test]
fn units() {
    for (variant, expected) in [
        ("plain", [None, None, None]),
        ("counts", [None, Some(1.0), Some(1.0)]),
        ("nm", [1e-6, 1e3, 1e6].map(Some)),
        ("um", [1e-3, 1e3, 1e-3].map(Some)),
        ("mm", [1.0, 1e-6, 1e-3].map(Some)),
    ] {
        let units = load(variant, "1").drive.unwrap().units.unwrap();
        let found = [units.mm_per_count, units.velocity_in_counts, units.acceleration_in_counts];
        assert_eq!(found.map(|factor| factor.map(|f| f as f32)), expected, "{variant}");
    }
}

#[test]
fn entries() {
    let press = press();
    let force = entry(&press, 0x2002);
    assert_eq!((&*force.name, text(&force.rust_name)), ("Force", "Press force"));
    assert_eq!(force.aliases, ["LOAD"]);
    assert_eq!([&force.description, &force.section].map(text), ["At the ram.", "4.10"]);
    assert_eq!((force.data_type, force.mappable), (DataType::U16, Mappable::Both));
    assert_eq!(
        [&force.default, &force.configured, &force.low, &force.high],
        [100, 200, 10, 5000].map(int).each_ref()
    );
    assert!(force.low_enforced && force.high_enforced && force.refuse_download && force.refuse_scan);
    let unit = force.unit.as_ref().unwrap();
    assert_eq!((&*unit.symbol, unit.scale), ("N", 0.25));
    assert_eq!(note(&force.unverified), ("The unit is a guess.", Some("4.11")));

    let gain = entry(&press, 0x200B);
    assert_eq!([&gain.low, &gain.high], [-1.5, 2.5].map(Value::Real).map(Some).each_ref());
    assert!(!gain.low_enforced && !gain.high_enforced);
    assert_eq!(entry(&press, 0x200E).default, Some(Value::NodeRelative(0x180)));
    let of_a_run = entry(&press, 0x2012);
    assert_eq!((&*of_a_run.name, &of_a_run.default), ("Setting 3", &int(3)));
    assert_eq!(entry(&press, 0x3003).name, "Bus setting 1");
}

#[test]
fn words() {
    use DataType::*;

    let press = press();
    let [variable, types, words] = [0x2003, 0x2100, 0x2101].map(|index| &press.objects[&index]);
    assert_eq!(
        [variable.kind, types.kind, words.kind],
        [ObjectKind::Variable, ObjectKind::Record, ObjectKind::Array]
    );
    assert_eq!(
        types.entries[1..].iter().map(|entry| entry.data_type).collect::<Vec<_>>(),
        [
            Bool, U8, U16, U24, U32, U40, U48, U56, U64, I8, I16, I24, I32, I40, I48, I56, I64, F32,
            F64, String, Unicode, Octets, Domain, TimeOfDay, TimeDifference,
        ]
    );
    let word = |sub: usize| &words.entries[sub];
    assert_eq!(
        [1, 2, 3, 4, 5, 6].map(|sub| word(sub).access),
        [Access::Ro, Access::Wo, Access::Rw, Access::Rwr, Access::Rww, Access::Const]
    );
    assert_eq!([1, 2, 3].map(|sub| word(sub).mappable), [Mappable::Tpdo, Mappable::Rpdo, Mappable::No]);
    assert_eq!(
        [2, 3, 4, 5, 7, 8].map(|sub| word(sub).role.unwrap()),
        [Role::Command, Role::Setting, Role::SetPoint, Role::Calibration, Role::NodeId, Role::BitRate]
    );
    assert_eq!(
        [2, 3, 4, 5].map(|sub| (word(sub).writable, word(sub).effect)),
        [
            (Writable::Always, Effect::Immediately),
            (Writable::WhileDisabled, Effect::AtStandstill),
            (Writable::SwitchOnDisabled, Effect::AfterDisable),
            (Writable::PreOperational, Effect::AfterRestart),
        ]
    );
}

#[test]
fn types() {
    let press = press();
    let [ram, guards] = [0x200C, 0x200D].map(|index| &press.types[text(&entry(&press, index).meaning)]);
    assert_eq!(text(&ram.description), "What the ram does.");
    assert_eq!(entry(&press, 0x200C).default, int(0));
    let (TypeKind::Enum(values), TypeKind::Bits(fields)) = (&ram.kind, &guards.kind) else {
        panic!("Ram is an enum, and Guards a set of bits");
    };
    let found: Vec<_> = values.iter().map(|v| (v.value, &*v.name, v.command)).collect();
    assert_eq!(found, [(0, "rest", false), (1, "strike", true)]);
    assert_eq!(text(&values[1].description), "One stroke.");
    let found: Vec<_> = fields.iter().map(|f| (f.offset, f.width, &*f.name)).collect();
    assert_eq!(found, [(0, 1, "door"), (4, 2, "curtain")]);
    assert_eq!(text(&fields[1].description), "The light curtain.");
    let found: Vec<_> = fields[1].values.iter().map(|v| (v.value, &*v.name)).collect();
    assert_eq!(found, [(0, "off"), (2, "muted")]);
}

#[test]
fn standard_objects_and_corrections() {
    let press = press();
    assert_eq!(press.objects[&0x1018].entries.len(), 4);
    let default = |index, sub| press.entry(Address::new(index, sub)).unwrap().default.clone();
    assert_eq!([0, 1, 2].map(|sub| default(0x1600, sub)), [2, 0x6040_0010, 0x607A_0020].map(int));
    assert_eq!(default(0x1A00, 1), int(0x3001_0010));
    let usable: Vec<_> = press.default_pdos().iter().map(|pdo| (pdo.direction, pdo.number)).collect();
    assert_eq!(usable, [(PdoDirection::Rpdo, 1)]);

    let oil = entry(&press, 0x2000);
    assert_eq!((&*oil.name, oil.data_type, &oil.default), ("Oil temperature", DataType::I16, &int(7)));
    assert_eq!(note(&oil.corrected), ("It goes below zero.", Some("4.2")));
    assert_eq!(present(&press, [0x2001, 0x2008, 0x2009]), [false, true, false]);
}

#[test]
fn faults_presets_and_layouts() {
    let press = press();
    let fault = &press.faults[0];
    assert_eq!((fault.code, fault.vendor_byte, fault.number), (Some(0xFF01), Some(2), Some(3)));
    assert_eq!(fault.name, "Overload");
    assert_eq!(
        [&fault.label, &fault.description, &fault.remedy].map(text),
        ["E03", "Too much force.", "Clear the die."]
    );
    assert_eq!(
        [&fault.corrected, &fault.unverified].map(note),
        [("Printed as E04.", None), ("Never seen.", None)]
    );

    let preset = &press.presets[0];
    assert_eq!((&*preset.name, text(&preset.description)), ("gentle", "For foil."));
    let gain = EntryValue { address: at(0x200B), value: Value::Real(0.5) };
    assert_eq!(preset.values, [set(0x2002, 50), gain]);

    let layout = &press.layouts[0];
    assert_eq!((&*layout.name, text(&layout.description)), ("feedback", "Status and force."));
    assert_eq!(layout.direction, PdoDirection::Tpdo);
    let fields: Vec<_> = layout.fields.iter().map(|field| (field.address.index, field.bits)).collect();
    assert_eq!(fields, [(0x6041, 16), (0x0005, 8), (0x2002, 8)]);
}

/// The names of the last fault, preset and layout.
fn latest(description: &Description) -> [&str; 3] {
    [
        &description.faults.last().unwrap().name,
        &description.presets.last().unwrap().name,
        &description.layouts.last().unwrap().name,
    ]
}

#[test]
fn revisions() {
    let (old, new) = (press(), load("plain", "2"));
    let added = [0x1017, 0x2009, 0x200A, 0x2020];
    assert_eq!((present(&old, added), present(&new, added)), ([false; 4], [true; 4]));
    let gone = [0x2003, 0x2005];
    assert_eq!((present(&old, gone), present(&new, gone)), ([true; 2], [false; 2]));
    assert_eq!((new.identity.revision, text(&new.device.manual)), (Some(0x2_0000), "P-1 Manual 2"));
    assert_eq!(entry(&new, 0x2004).default, int(4));
    assert_eq!(new.communication.error_history, ErrorHistory::EmergencyCodes);
    assert_eq!(new.communication.pdo.remapping, Remapping::AnyState);
    assert_eq!(latest(&new), ["Overvoltage", "hard", "target"]);
    assert_eq!(new.layouts[1].direction, PdoDirection::Rpdo);
    assert_eq!(new.drive.unwrap().electronic_axle, Some(-2));
}

#[test]
fn variants() {
    let wide = load("wide", "1");
    assert_eq!((&*wide.name, text(&wide.device.product)), ("wide-press", "P-1W"));
    assert_eq!(present(&wide, [0x1001, 0x2021, 0x2007]), [true, true, false]);
    assert_eq!(entry(&wide, 0x2006).default, int(6));
    assert_eq!(wide.communication.pdo.remapping, Remapping::Fixed);
    assert_eq!(latest(&wide), ["Too hot", "idle", "guard_state"]);
    assert_eq!(wide.drive.unwrap().electronic_axle, Some(-3));
}
