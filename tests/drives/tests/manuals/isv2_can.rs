//! Leadshine's "iSV2-CAN Series Integrated Servo Motor User Manual".

use canopen_codegen::model::{Effect, Mode, Role, Value};

use crate::facts::{
    assert_corrected, assert_entries, assert_objects, at, bits, entry, load, values,
};

const NAME: &str = "isv2-can";

#[test]
fn parameters_are_those_of_3_2() {
    let table = "
        2001 i32 rw none 0      8       8     -
        2003 i32 rw none 50     81      70    -
        2008 i32 rw none 0      8388608 0     counts/rev
        2013 i32 rw none 0      500     300   %
        2014 i32 rw none 0      500     30    0.1*rev
        2015 i32 rw none 0      32767   0     -
        2017 i32 rw none 20     5000    50    W
        2100 i32 rw none 0      30000   320   0.1*1/s
        2101 i32 rw none 1      32767   180   0.1*Hz
        2102 i32 rw none 1      10000   310   0.1*ms
        2104 i32 rw none 0      2500    126   0.01*ms
        2105 i32 rw none 0      30000   380   0.1*1/s
        2107 i32 rw none 1      10000   10000 0.1*ms
        2108 i32 rw none 0      31      15    -
        2110 i32 rw none 0      1000    300   0.1*%
        2111 i32 rw none 0      6400    50    0.01*ms
        2118 i32 rw none 0      20000   33    -
        2119 i32 rw none 0      10000   33    0.1*ms
        2204 i32 rw none 50     4000    4000  Hz
        2206 i32 rw none 0      99      0     -
        2214 i32 rw none 0      2000    0     0.1*Hz
        2222 i32 rw none 0      32767   0     0.1*ms
        2300 i32 rw none 0      3       1     -
        2310 i32 rw none -10000 10000   0     rpm
        2313 i32 rw none 0      10000   0     ms/krpm
        2316 i32 rw none 10     2000    30    rpm
        2403 i32 rw none 0      0xFF    0x16  -
        2411 i32 rw none 0      0xFF    0x3   -
        2431 i32 rw none 0      10000   20    counts
        2433 i32 rw none 0      15000   0     ms
        2434 i32 rw none 1      2000    50    rpm
        2437 i32 rw none 0      3000    100   ms
        2439 i32 rw none 30     3000    30    rpm
        2506 i32 rw none 0      5       0     -
        2512 i32 rw none 0      115     0     %
        2515 i32 rw none 0      255     10    0.1*ms
        2521 i32 rw none 0      2       2     -
        2537 i32 rw none 0      5000    500   ms
        2604 i32 rw none 0      10000   400   rpm
        2609 i32 rw none -100   100     0     %
        2611 i32 rw none 50     100     100   %
        2620 i32 rw none 0      1200    10    0.1*rev
        2621 i32 rw none 0      30000   300   ms
        2663 i32 rw none 0      32766   0     rev
        2748 i32 rw none -      -       -     -";
    assert_entries(&load(NAME), table);
}

#[test]
fn profile_objects_are_those_of_3_3() {
    let table = "
        603F    u16 ro tpdo 0     0xFFFF     0          -
        605A    i16 rw none 0     7          2          -
        605D    i16 rw none 1     3          1          -
        6072    u16 rw rpdo 0     65535      3000       0.1*%
        6073    u16 ro tpdo 0     65535      3000       0.1*%
        6077    i16 ro tpdo -5000 5000       0          0.1*%
        6079    u32 ro tpdo 0     2147483647 0          mV
        607E    u8  rw rpdo 0     0xFF       0          -
        607F    u32 rw rpdo 0     2147483647 2147483647 counts/s
        6080    u32 rw rpdo 0     2147483647 6000       rpm
        6083    u32 rw rpdo 1     2147483647 10000      counts/s²
        6099:00 u8  ro none 0     2          2          -
        607D:00 u8  ro none 0     2          2          -
        6099:01 u32 rw rpdo 0     2147483647 10000      counts/s
        6099:02 u32 rw rpdo 0     2147483647 5000       counts/s
        60C6    u32 rw rpdo 1     2147483647 100000000  counts/s²
        60E1    u16 rw rpdo 0     65535      3000       0.1*%";
    assert_entries(&load(NAME), table);
}

#[test]
fn misprints_are_mended_and_marked() {
    let table = "
        2002    i32 rw none 0           0x12       0        -
        2004    i32 rw none 0           20000      250      %
        2016    i32 rw none 5           500        100      Ω
        2023    i32 rw none 1           127        16       -
        2024    i32 rw none 0           10         0        -
        2137    i32 rw none -           -          -        -
        2208    i32 rw none 0           20         4        -
        2209    i32 rw none 0           99         0        -
        2508    i32 rw none 0           1          1        -
        2509    i32 rw none 50          2000       50       ms
        2606    i32 rw none 0           1000       100      %
        2657    i32 rw none 0           1000       400      ms
        6041    u16 ro tpdo 0           0xFFFF     0        -
        6060    i8  rw rpdo -2          6          1        -
        6061    i8  ro tpdo -2          6          0        -
        606B    i32 ro tpdo -2147483648 2147483647 0        counts/s
        6071    i16 rw rpdo -32768      32767      0        0.1*%
        6075    u32 ro tpdo 0           2147483647 3000     mA
        6076    u32 ro tpdo 0           2147483647 3000     mNm
        607A    i32 rw rpdo -2147483648 2147483647 0        counts
        607C    i32 rw rpdo -2147483648 2147483647 0        counts
        607D:01 i32 rw none -2147483648 2147483647 0        counts
        6084    u32 rw rpdo 1           2147483647 10000    counts/s²
        6085    u32 rw rpdo 1           2147483647 10000000 counts/s²
        6087    u32 rw rpdo 1           2147483647 5000     0.1*%/s
        608F:01 u32 ro tpdo 1           2147483647 10000    increments
        6091:02 u32 rw rpdo 1           2147483647 1        rev
        6092:01 u32 rw rpdo 1           2147483647 10000    counts/rev
        6098    i8  rw rpdo -6          37         19       -
        609A    u32 rw rpdo 1           2147483647 500000   counts/s²
        60C6    u32 rw rpdo 1           2147483647 100000000 counts/s²
        60F4    i32 ro tpdo -2147483648 2147483647 0        counts
        60FD    u32 ro tpdo -           -          0        -
        60FE:01 u32 rw rpdo 0           0x7FFFFFFF 0        -
        60FE:02 u32 rw rpdo -           -          0xFFFF0000 -
        6502    u32 ro tpdo 0           0x7FFFFFFF 0x2D     -
        60FF    i32 rw rpdo -2147483647 2147483647 0        counts/s";
    assert_corrected(&load(NAME), table);
}

#[test]
fn the_example_frames_fit_the_entries() {
    // Each expedited write of 4.1 to 4.4 and 6.8, once.
    let frames = [
        [0x2B, 0x40, 0x60, 0x00, 0x5F, 0x00, 0x00, 0x00],
        [0x2F, 0x60, 0x60, 0x00, 0x06, 0x00, 0x00, 0x00],
        [0x23, 0x81, 0x60, 0x00, 0x90, 0xD0, 0x03, 0x00],
        [0x23, 0x83, 0x60, 0x00, 0x90, 0xD0, 0x03, 0x00],
        [0x23, 0x7A, 0x60, 0x00, 0x20, 0x4E, 0x00, 0x00],
        [0x23, 0xFF, 0x60, 0x00, 0x90, 0xD0, 0x03, 0x00],
        [0x23, 0x87, 0x60, 0x00, 0x14, 0x00, 0x00, 0x00],
        [0x23, 0x80, 0x60, 0x00, 0xE8, 0x03, 0x00, 0x00],
        [0x2B, 0x71, 0x60, 0x00, 0x64, 0x00, 0x00, 0x00],
        [0x23, 0x99, 0x60, 0x01, 0x30, 0x75, 0x00, 0x00],
        [0x23, 0x99, 0x60, 0x02, 0x20, 0x4E, 0x00, 0x00],
        [0x23, 0x9A, 0x60, 0x00, 0x30, 0x75, 0x00, 0x00],
        [0x2F, 0x98, 0x60, 0x00, 0x16, 0x00, 0x00, 0x00],
        [0x2B, 0x01, 0x18, 0x03, 0xF0, 0x20, 0x00, 0x00],
    ];
    let isv2 = load(NAME);
    for [command, low, high, sub, data @ ..] in frames {
        let address = format!("{high:02X}{low:02X}:{sub:02X}");
        let entry = entry(&isv2, &address);
        let bits = 8 * (4 - (command >> 2 & 3));
        assert_eq!(entry.data_type.name()[1..], bits.to_string(), "{address}");
        assert!(entry.access.is_writable(), "{address}");
        let value = i128::from(u32::from_le_bytes(data));
        let refused = matches!(entry.low, Some(Value::Integer(low)) if value < low)
            || matches!(entry.high, Some(Value::Integer(high)) if value > high);
        assert!(!refused, "{address}");
    }
}

#[test]
fn every_parameter_that_the_manual_names_is_there() {
    // The last two digits are decimal, so no run passes a 9.
    let named = "
        2000..2004 2006 2008 2013..2017 2023 2024
        2100..2109 2110..2113 2115 2117..2119 2123..2126 2128 2130 2134 2137
        2200..2209 2214 2215 2222 2223
        2300 2303..2309 2310..2314 2316 2317 2320..2324
        2400..2409 2410..2415 2431..2439 2443..2447
        2504 2506 2508 2509 2510..2513 2515 2520..2524 2537 2539
        2602 2604..2609 2611 2612 2614 2620..2622 2625 2626 2635 2638 2656..2659 2661..2663
        2700..2709 2710..2717 2723 2728 2729 2730..2734 2748
        3000..3004 3010 4000 5012
        603F..6041 605A..605D 6060..6064 606B 606C 6071..607A 607C..6081 6083..6085 6087 608F
        6091 6092 6098..609A 60C5 60C6 60E0 60E1 60F4 60FA 60FC..60FF 6502";
    assert_objects(&load(NAME), 0x2000.., named);
}

#[test]
fn each_parameter_says_its_number() {
    for object in load(NAME).objects.range(0x2000..0x3000).map(|(_, o)| o) {
        let [class, number] = (object.index & 0xFFF).to_be_bytes();
        let text = object.entries[0].description.as_ref().unwrap();
        assert!(
            text.starts_with(&format!("Pr{class}.{number:02X}.")),
            "{text}"
        );
    }
}

#[test]
fn some_parameters_act_later() {
    let isv2 = load(NAME);
    let with = |effect| {
        let entries = isv2.entries().filter(|entry| entry.effect == effect);
        entries.map(|entry| entry.address).collect::<Vec<_>>()
    };
    let restart = [
        "2001", "2006", "2008", "2015", "2023", "2024", "2506", "2510", "2663",
    ];
    assert_eq!(with(Effect::AfterRestart), restart.map(at));
    let disable = ["2223", "2314", "2520", "6092:01"];
    assert_eq!(with(Effect::AfterDisable), disable.map(at));
    assert_eq!(with(Effect::AtStandstill), [at("2222")]);
}

#[test]
fn commands_and_what_belongs_to_one_unit_are_no_settings() {
    let isv2 = load(NAME);
    let roles = [
        (Role::Command, "3002 4000 6040 6060"),
        (Role::SetPoint, "2322 3004 6071 607A 60FE:01 60FF"),
        (Role::Calibration, "2658 2659 2700 2702 2748"),
    ];
    for (role, addresses) in roles {
        for address in addresses.split(' ') {
            assert_eq!(entry(&isv2, address).role, Some(role), "{address}");
        }
    }
}

#[test]
fn enums_and_bits() {
    let isv2 = load(NAME);
    assert_eq!(values(&isv2, "2001"), [0, 1, 8]);
    assert_eq!(values(&isv2, "2002"), [0, 1, 2, 0x11, 0x12]);
    assert_eq!(values(&isv2, "2015"), [0, 1, 2, 3, 5, 9]);
    assert_eq!(values(&isv2, "2103"), Vec::from_iter(0..32));
    assert_eq!(values(&isv2, "2115"), [0, 1, 3, 5, 6, 7, 8, 9, 10]);
    let inputs = [0, 1, 2, 4, 0x14, 0x16, 0x81, 0x82, 0x94, 0x96];
    assert_eq!(values(&isv2, "2402"), inputs);
    let open = [1, 2, 3, 4, 5, 6, 7, 8, 0x0B, 0x0D, 0x0F, 0x12, 0x22];
    let outputs = [&[0][..], &open, &open.map(|code| code | 0x80)].concat();
    assert_eq!(values(&isv2, "2410"), outputs);
    assert_eq!(values(&isv2, "605A"), [0, 1, 2, 3, 5, 6, 7]);
    assert_eq!(bits(&isv2, "6041"), [(15, "origin_found")]);
    let alarms = bits(&isv2, "2137");
    assert_eq!(alarms.len(), 15);
    assert!(alarms.contains(&(4, "disable_overload_alarm")));
    assert!(alarms.contains(&(15, "enable_torque_saturation_alarm")));
    let inputs = bits(&isv2, "60FD");
    for bit in [
        (4, "di1"),
        (17, "di14"),
        (23, "emergency_stop"),
        (31, "z_signal"),
    ] {
        assert!(inputs.contains(&bit), "{bit:?}");
    }
    assert_eq!(bits(&isv2, "60FE:01")[0], (16, "do1"));
}

#[test]
fn alarms_have_the_codes_of_7_1() {
    // The code in 603Fh, then the alarm.
    let table = "
        2211=0E0 2212=0E1 3130=0D1 3150=0A0 3151=0A1 3152=0A2 3153=0A3 3154=0A4 3160=270 3161=271
        3162=272 3201=0A5 3205=0B0 3206=0B1 3211=0C0 3221=0D0 3222=0D2 4201=0A6 4210=0F0 5201=870
        5202=871 5441=570 5510=802 5511=803 5530=240 5531=241 5532=242 5533=243 5534=244 5535=245
        5536=246 5550=850 5551=851 5552=852 FF01=860 6201=806 6202=805 6203=814 6321=210 6322=211
        6323=212 6329=090 7122=5F0 7321=150 7322=151 7323=152 7324=170 7325=153 7325=154 7326=155
        7327=156 7328=157 7329=260 7701=120 7702=121 8110=901 8120=902 8130=903 8140=904 8141=905
        8150=906 8201=801 8207=807 8208=808 8210=82B 8211=818 8212=819 8213=813 8215=815 8216=816
        8217=817 821B=81B 821C=81C 821D=81D 821E=81E 821F=81F 8220=820 8224=824 8225=825 8226=826
        8310=101 8311=100 8305=105 8401=190 8402=1A0 8403=1A1 8503=1B1 8611=180 8610=181 8612=1B0
        871A=81A 8727=827 8728=828 872C=82C 872D=82D 872E=82E 8730=830 8732=832 8733=833 8734=834
        8735=835 8736=836 8737=837 873A=73A 873B=73B 873C=73C";
    // What only 4.1.1 and 7.2 to 7.4 name.
    let without_code = "0B2 102 122 171 1C0 1C1 1C2 280 5F1 600 601 700 811 812 821 822 823 A00";
    let mut manual: Vec<_> = table.split_whitespace().collect();
    manual.extend(without_code.split(' '));
    let mut found = Vec::new();
    let faults = load(NAME).faults;
    // Appendix C adds the code for no error, which is no alarm.
    assert_eq!((faults[0].code, faults[0].number), (Some(0), None));
    for fault in &faults[1..] {
        let alarm = format!("{:03X}", fault.number.unwrap());
        assert_eq!(fault.label, Some(format!("Er{alarm}")));
        let code = fault.code.map(|code| format!("{code:04X}="));
        found.push(code.unwrap_or_default() + &alarm);
    }
    manual.sort_unstable();
    found.sort();
    assert_eq!(found, manual);
}

#[test]
fn it_homes_by_the_methods_of_4_4_3() {
    let isv2 = load(NAME);
    let methods = (-6..=-1)
        .chain(1..=14)
        .chain(17..=30)
        .chain([33, 34, 35, 37]);
    let drive = isv2.drive.as_ref().unwrap();
    assert_eq!(drive.homing_methods, Some(methods.clone().collect()));
    assert_eq!(
        values(&isv2, "6098"),
        Vec::from_iter(methods.map(i128::from))
    );
    for (method, direction) in &drive.homing_to_block {
        let manual = ["Negative", "Positive"][usize::from(method % 2 != 0)];
        assert_eq!(format!("{direction:?}"), manual, "{method}");
    }
    assert_eq!(drive.homing_to_block.len(), 6);
    let modes = [
        Mode::ProfilePosition,
        Mode::ProfileVelocity,
        Mode::ProfileTorque,
        Mode::Homing,
    ];
    assert_eq!(drive.modes, Some(modes.into()));
}

#[test]
fn it_stores_and_changes_its_bus_settings_in_its_own_way() {
    let isv2 = load(NAME);
    assert_eq!(isv2.identity, Default::default());
    assert_eq!(isv2.commissioning.node_id, Some(16));
    let communication = isv2.communication;
    let types = communication.pdo.transmission_types.unwrap();
    assert_eq!(types, (0..=240).chain([252, 253, 255]).collect());
    let store = communication.store.unwrap();
    let steps = store.writes.iter().chain(&store.confirm);
    let steps: Vec<_> = steps.map(|step| (step.address, &step.value)).collect();
    let key = &Value::Integer(0x5A5A);
    assert_eq!(steps, [(at("3002"), key), (at("3003"), key)]);
    assert_eq!(communication.node_id.unwrap().entry, at("2023"));
    let bit_rate = communication.bit_rate.unwrap();
    assert_eq!(bit_rate.entry, at("2024"));
    let rates = [1000, 800, 500, 250, 125, 100, 50, 20];
    assert_eq!(bit_rate.codes, rates.into_iter().zip(0..).collect());
}
