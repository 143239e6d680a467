//! Which entries of a plain EDS a restore writes.

use canopen_codegen::model::Address;
use canopen_commission::Omission::{self, Command, Doubtful, SetPoint};

use crate::restore::{Bench, load};

const DRIVE: u32 = 0x0002_0192;

/// A DCF of this device type. Each line is `index | name | further keys`, for a `u16` that the
/// file changes. A name `group: entry` makes an array.
fn dcf(device_type: u32, lines: &str) -> String {
    let mut text = format!(
        "[1000]\nParameterName=Type\nDataType=7\nAccessType=ro\nDefaultValue={device_type}\n"
    );
    for line in lines.lines() {
        let mut parts = line.split('|').map(str::trim);
        let (index, name) = (parts.next().unwrap(), parts.next().unwrap());
        let given: Vec<_> = parts.flat_map(str::split_whitespace).collect();
        text += &match name.split_once(": ") {
            Some((group, name)) => format!(
                "[{index}]\nParameterName={group}\nObjectType=8\n[{index}sub0]\nParameterName=Count\n\
                 DataType=5\nAccessType=ro\nDefaultValue=1\n[{index}sub1]\nParameterName={name}\n"
            ),
            None => format!("[{index}]\nParameterName={name}\n"),
        };
        let usual = [
            "DataType=6",
            "AccessType=rw",
            "DefaultValue=0",
            "ParameterValue=7",
        ];
        let is_given = |key: &&str| given.iter().any(|own| own.get(..5) == key.get(..5));
        let usual = usual.into_iter().filter(|key| !is_given(key));
        text.extend(
            usual
                .chain(given.iter().copied())
                .map(|key| format!("{key}\n")),
        );
    }
    text
}

/// The indices that are written to a device as delivered, and those left alone.
fn restored(device_type: u32, lines: &str) -> (Vec<u16>, Vec<(u16, Omission)>) {
    let text = dcf(device_type, lines);
    let bench = Bench::new(&load(&text.replace("ParameterValue", ";")), 5);
    let file = load(&text);
    let omitted = bench.plan(&file).unwrap().omitted;
    let report = bench.restore(&file).unwrap();
    let doubtful = omitted.iter().filter(|(_, why)| *why == Doubtful);
    assert_eq!(
        report.doubtful,
        doubtful.map(|&(at, _)| at).collect::<Vec<_>>()
    );
    (
        report
            .written
            .iter()
            .map(|step| step.address.index)
            .collect(),
        omitted.iter().map(|&(at, why)| (at.index, why)).collect(),
    )
}

#[test]
fn tuning_is_restored_whatever_its_access_and_mappability() {
    let lines = "3001 | Nominal current | AccessType=rww PDOMapping=1
        3002 | Pole pairs
        3003 | Output current limit | AccessType=rww PDOMapping=1
        30A0 | Current control parameter set: P gain
        3100 | Acceleration: ActualValue
        3200 | Vsense | DefaultValue=3
        60F9 | Speed regulator: Term A";
    let all = vec![0x3001, 0x3002, 0x3003, 0x30A0, 0x3100, 0x3200, 0x60F9];
    assert_eq!(restored(DRIVE, lines), (all, vec![]));
}

#[test]
fn what_may_act_or_belongs_to_one_unit_is_doubtful() {
    let lines = "2023 | P0.23 | DefaultValue=16
        2300 | Desired amplifier state | PDOMapping=1
        2341 | Programmed velocity | PDOMapping=1
        2400 | Motor speed
        2401 | Velocity gain | ObjFlags=1
        2402 | Node ID: Max value
        2700 | TMCL Direct Communication
        2701 | Frobnicate
        3046 | SinCos Calibration
        3300 | Velocity - desired value | PDOMapping=1
        5002 | Serial number
        A040 | Limit";
    let (written, left) = restored(DRIVE, lines);
    assert_eq!((written, left.len()), (vec![], 12));
    assert!(left.iter().all(|(_, why)| *why == Doubtful));
}

#[test]
fn an_output_that_starts_switched_on_is_doubtful() {
    let lines = "2000 | Sprinkler | DefaultValue=1\n2001 | Front lamp | DefaultValue=255
        2002 | Lamp polarity | DefaultValue=1";
    let outputs = vec![(0x2000, Doubtful), (0x2001, Doubtful)];
    assert_eq!(restored(DRIVE, lines), (vec![0x2002], outputs));
}

#[test]
fn what_a_master_feeds_into_a_control_loop_is_doubtful() {
    let fed = "2000 | Speed loop input offset
        2001 | Torque feed-forward | PDOMapping=1
        2002 | Regulator offset | AccessType=rww PDOMapping=1
        2003 | Interpolation data - segment time
        2004 | Segment time input | PDOMapping=1\n";
    let set_once = "2100 | Torque feed-forward gain | PDOMapping=1
        2101 | Speed feed-forward | PDOMapping=1 DefaultValue=100
        2102 | Current feed-forward
        2103 | Home offset | PDOMapping=1
        2104 | Analog input offset | PDOMapping=1
        2105 | Homing creep speed | PDOMapping=1";
    let doubtful = (0x2000..=0x2004).map(|at| (at, Doubtful)).collect();
    assert_eq!(
        restored(DRIVE, &[fed, set_once].concat()),
        ((0x2100..=0x2105).collect(), doubtful)
    );
}

#[test]
fn an_enable_of_the_device_or_of_one_part_is_doubtful() {
    let lines = "2000 | Unit enable
        2001 | Enable main converter | DefaultValue=255
        2002 | Spindle enable
        2003 | Stall detection enable";
    let doubtful = (0x2000..=0x2002).map(|at| (at, Doubtful)).collect();
    assert_eq!(restored(DRIVE, lines), (vec![0x2003], doubtful));
}

#[test]
fn where_the_parameters_have_defaults_an_entry_without_one_is_data() {
    let gains: String = (0x2000..0x2018)
        .map(|at| format!("{at:X} | Gain\n"))
        .collect();
    let (written, left) = restored(
        DRIVE,
        &(gains + "2100 | Torque feedforward | DefaultValue="),
    );
    assert_eq!((written.len(), left), (24, vec![(0x2100, Doubtful)]));
}

#[test]
fn an_index_means_what_the_devices_profile_says() {
    let io = "6060 | A: B\n6202 | A: B\n6220 | Gain: B\n6412 | Gain: Channel_00\n6444 | A: B";
    let outputs = vec![(0x6220, SetPoint), (0x6412, SetPoint)];
    assert_eq!(
        restored(0x8_0191, io),
        (vec![0x6060, 0x6202, 0x6444], outputs)
    );

    let encoder = "6001 | A\n6003 | Gain\n6200 | A";
    assert_eq!(
        restored(0x2_0196, encoder),
        (vec![0x6001, 0x6200], vec![(0x6003, Command)])
    );

    let axes = "6083 | A\n6883 | A\n68FF | Gain\n7060 | Gain";
    let acting = vec![(0x68FF, SetPoint), (0x7060, Command)];
    assert_eq!(restored(DRIVE, axes), (vec![0x6083, 0x6883], acting));
}

#[test]
fn a_logical_device_may_have_another_profile_than_the_first() {
    let lines = "6083 | A\n6A02 | A: B\n6C10 | Gain: B\n6FFF | T | AccessType=ro DefaultValue=401 ParameterValue=401";
    assert_eq!(
        restored(DRIVE, lines),
        (vec![0x6083, 0x6A02], vec![(0x6C10, SetPoint)])
    );
}

#[test]
fn a_drive_that_calls_itself_an_io_module_gets_no_mode_or_target() {
    let lines = "6040 | A\n6041 | A | AccessType=ro ParameterValue=0\n6060 | A | DataType=2\n6071 | A\n6083 | A";
    let acting = vec![(0x6040, Command), (0x6060, Command), (0x6071, SetPoint)];
    assert_eq!(restored(0x191, lines), (vec![0x6083], acting));
}

#[test]
fn a_doubtful_entry_that_a_write_changes_leaves_the_restore_incomplete() {
    let text = dcf(DRIVE, "2000 | Gain\n2001 | P0.01 | ParameterValue=0");
    let bench = Bench::new(&load(&text.replace("ParameterValue", ";")), 5);
    let file = load(&text);
    let plan = bench.plan(&file).unwrap();
    assert_eq!(plan.omitted, []);
    let report = plan.apply(|_, _| {
        bench.drive.set((0x2001, 0), 1).unwrap();
        std::ops::ControlFlow::Continue(())
    });
    assert_eq!(report.unwrap().doubtful, [Address::new(0x2001, 0)]);
}

#[test]
fn a_node_id_is_no_longer_doubtful_once_each_node_has_its_own_in_it() {
    for (saved_on, expected) in [(7, Omission::NodeId), (8, Doubtful)] {
        let text = dcf(DRIVE, "2000 | Node ID | DefaultValue=5");
        let bench = Bench::new(&load(&text.replace("ParameterValue", ";")), 5);
        let file = load(&format!("{text}[DeviceComissioning]\nNodeID={saved_on}\n"));
        let plan = bench.plan(&file).unwrap();
        assert_eq!(plan.omitted, [(Address::new(0x2000, 0), expected)]);
    }
}

#[test]
fn without_a_profile_6410h_may_be_an_analogue_output() {
    let lines = "6410 | Values: Channel 0";
    assert_eq!(restored(0, lines), (vec![], vec![(0x6410, Doubtful)]));
}
