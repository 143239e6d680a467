//! Two drives against their vendor's files for them or a sibling, with a reason for each difference.

use std::{env, path::Path};

use canopen_codegen::Description;
use canopen_codegen::model::{Address, Entry, Mappable, Value};

use crate::facts::{load, ranges};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Aspect {
    OnlyOurs,
    OnlyTheirs,
    Type,
    Access,
    Mappability,
    Default,
    Limits,
}

/// A default or a limit differs only where both state one, and `const` or `rww` say nothing new.
fn differences(ours: &Description, theirs: &Description) -> Vec<(Aspect, Address)> {
    let conflict = |a: &Option<Value>, b: &Option<Value>| a.is_some() && b.is_some() && a != b;
    let access = |entry: &Entry| (entry.access.is_readable(), entry.access.is_writable());
    let mappable = |entry: &Entry| entry.mappable != Mappable::No;
    let extra = theirs.entries().filter(|e| ours.entry(e.address).is_none());
    let mut found: Vec<_> = extra.map(|e| (Aspect::OnlyTheirs, e.address)).collect();
    for a in ours.entries() {
        let Some(b) = theirs.entry(a.address) else {
            found.push((Aspect::OnlyOurs, a.address));
            continue;
        };
        let limits = conflict(&a.low, &b.low) || conflict(&a.high, &b.high);
        let aspects = [
            (Aspect::Type, a.data_type != b.data_type),
            (Aspect::Access, access(a) != access(b)),
            (Aspect::Mappability, mappable(a) != mappable(b)),
            (Aspect::Default, conflict(&a.default, &b.default)),
            (Aspect::Limits, limits),
        ];
        let differing = aspects.into_iter().filter(|(_, differs)| *differs);
        found.extend(differing.map(|(aspect, _)| (aspect, a.address)));
    }
    found
}

/// Every difference must have its line in `account`, and every item of a line its difference.
fn assert_accounted(name: &str, vendor_file: &str, account: &[(Aspect, &str)]) {
    let shared = env::var_os("CANOPEN_SHARED").expect("CANOPEN_SHARED names the shared folder");
    let theirs = Description::load(Path::new(&shared).join(vendor_file));
    let mut left = differences(&load(name), &theirs.unwrap());
    let mut wrong = Vec::new();
    for &(aspect, list) in account {
        for range in ranges(list) {
            let covered = left.extract_if(.., |(a, at)| *a == aspect && range.contains(at));
            if covered.count() == 0 {
                wrong.push(format!("{aspect:?} agrees at {}", range.start()));
            }
        }
    }
    wrong.extend(left.iter().map(|(a, at)| format!("{a:?} differs at {at}")));
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
#[ignore = "needs the corpus in CANOPEN_SHARED"]
fn the_tmcm_1240_and_the_tmcm_1270() {
    let account = [
        // The pull-up resistors of 4.2.61.
        (Aspect::OnlyOurs, "2710"),
        // The manual ends these objects earlier.
        (
            Aspect::OnlyTheirs,
            "1010:05..1010:07 1011:05..1011:07 1018:04 270E:02..270E:08",
        ),
        (Aspect::Default, "1010:00 1011:00 1018:00 270E:00"),
        // The manual has no such objects.
        (Aspect::OnlyTheirs, "20A3 270B 270C 270F 5FFF 67FF"),
        // Another product.
        (Aspect::Default, "1000 1018:02"),
        // The sibling's fourth PDOs start switched off.
        (Aspect::Default, "1403:01 1803:01"),
        // As printed in 4.2.43, 4.2.48 and 6.1.11.
        (Aspect::Default, "20B9 607D:01"),
        (Aspect::Access, "210B:01 210B:02"),
        // As printed, and marked unverified.
        (Aspect::Access, "1400:02 1401:02 1402:02 1403:02 605B..605E"),
        (Aspect::Default, "1803:02"),
        (Aspect::Mappability, "2703:02 270E:01 60B0"),
    ];
    let sibling = "corpus/files/analogdevicesinc+PyTrinamic__TMCM_1270_V3.22.eds";
    assert_accounted("tmcm-1240", sibling, &account);
}

/// Every entry that both have is of the same type, so no line is about `Type`.
#[test]
#[ignore = "needs Trinamic's file in CANOPEN_SHARED"]
fn the_tmcm_1240_and_trinamics_own_file() {
    let account = [
        // The module has one motor, and 3.1.9 and 3.1.10 end at its group. These are the groups
        // of two more motors, and one whose contents no source gives.
        (Aspect::OnlyTheirs, "1010:05..1010:07 1011:05..1011:07"),
        // 3.1.15 counts three entries, so a serial number cannot be relied on.
        (Aspect::OnlyTheirs, "1018:04"),
        // 4.2.60 has one analog input, and no source says what seven more would measure.
        (Aspect::OnlyTheirs, "270E:02..270E:08"),
        (Aspect::Default, "1010:00 1011:00 1018:00 270E:00"),
        // A library's version, six numbers and a period, with neither a meaning nor a unit.
        (Aspect::OnlyTheirs, "270B 270C 270F"),
        // The file claims csv, which the manual lacks. An axis would write this offset.
        (Aspect::OnlyTheirs, "60B1"),
        (Aspect::Default, "6502"),
        // The type of the one logical device, which tells a master nothing beyond profile 402.
        (Aspect::OnlyTheirs, "67FF"),
        // As printed, and marked unverified.
        (Aspect::Access, "1400:02 1401:02 1402:02 1403:02 605B..605E"),
        (Aspect::Default, "1803:02"),
        (Aspect::Mappability, "2703:02 270E:01 60B0"),
        // As printed in 3.1.1, 3.1.18, 3.1.20, 4.2.43, 4.2.48 and 6.1.11.
        (Aspect::Default, "1000 1403:01 1803:01 20B9 607D:01"),
        (Aspect::Access, "210B:01 210B:02"),
    ];
    let file = "faults/real/delmic+odemis__TMCM-1240_CANopen_V322.dcf";
    assert_accounted("tmcm-1240", file, &account);
}

#[test]
#[ignore = "needs the corpus in CANOPEN_SHARED"]
fn the_isv2_and_the_ld2() {
    let account = [
        // Named in 6.4, in class 7 of 3.1.1 and in appendix E, and marked unverified.
        (
            Aspect::OnlyOurs,
            "1012 1013 1015 1200 2700..2748 3001..3004 3010 4000",
        ),
        // The sibling lists Pr0.00 to Pr6.63 whether in use or not, with a default of 0 and a
        // range of 0 and up for each.
        (Aspect::OnlyTheirs, "2000..2663"),
        (Aspect::Default, "2000..2663"),
        (Aspect::Limits, "2000..2663"),
        // The manual has no such objects or sub-indices.
        (
            Aspect::OnlyTheirs,
            "1008..100A 1010 1011 1400:03 1401:03 1402:03 1403:03",
        ),
        (
            Aspect::OnlyTheirs,
            "3005 3100 4500 5000 5004 5011 5012:01..5012:03 5015 5503",
        ),
        (Aspect::OnlyTheirs, "605E 6082 6086"),
        (Aspect::Default, "1400:00 1401:00 1402:00 1403:00"),
        // The sibling's counts disagree with its own entries.
        (Aspect::Default, "1018:00 5012:00"),
        // The manual and CiA 402 agree against the sibling.
        (Aspect::Type, "6062 6063 607E"),
        (Aspect::Access, "6074 6077 6091:02 6502"),
        (Aspect::Limits, "6071 6074 60FF"),
        // As printed in 3.1.2 and 3.3.
        (Aspect::Access, "6073 6075 6076 608F:01"),
        (Aspect::Mappability, "606B 608F:01 6502"),
        (
            Aspect::Default,
            "605A 6072 6073 6075 6076 607F 6081 6083..6085 6087 609A 60FE:02",
        ),
        (
            Aspect::Limits,
            "605D 6072 6073 6075 6076 607F..6081 6083..6085 6087 608F 6091 6092",
        ),
        (Aspect::Limits, "6099 609A 60C5 60C6 60FA 60FC 60FE:01"),
        // The manual is silent, so CiA 301 holds.
        (Aspect::Mappability, "1001"),
    ];
    let sibling = "corpus/files/SevenovaHangzhou+robot_driver__ld2_drive.eds";
    assert_accounted("isv2-can", sibling, &account);
}
