//! A vendor's device is replaced by a new one.

use std::ops::ControlFlow;

use canopen_codegen::diff::BaseFile;
use canopen_codegen::model::{Address, Value};
use canopen_codegen::{Description, Loader};
use canopen_commission::{
    Omission, RestoreOptions, RestorePlan, backup, guessed_roles, load_settings, parse_address,
    read_value,
};
use canopen_runtime::Node;
use canopen_sim::Simulator;

use crate::{changed, files, load, path};

fn simulated(description: &Description) -> (Simulator, Node) {
    let sim = Simulator::new();
    sim.add(description.clone(), 1).unwrap();
    let node = sim.network().node(1).unwrap();
    (sim, node)
}

fn addresses(list: &str) -> Vec<Address> {
    let words = list.split_whitespace();
    words.map(|at| parse_address(at).unwrap()).collect()
}

/// A file, entries that must come back, and entries that must not be written.
const CASES: [(&str, &str, &str); 13] = [
    (
        "maxon_motor_EPOS4.eds",
        "3001h:01 3001h:02 30A0h:01 30A1h:03 30A2h:02",
        "2000h 3182h:01",
    ),
    (
        "epos2_347717.eds",
        "60F6h:01 60F9h:02 60FBh:03 6410h:01 6410h:02",
        "2030h 206Bh",
    ),
    (
        "e35.eds",
        "2500h:01 2501h:02 2702h:01 6073h",
        "2D00h:01 2FF0h:23",
    ),
    (
        "CL4-E-2-12.eds",
        "2031h 3210h:01 3210h:08 3502h:00 3502h:01",
        "2300h 2291h:04",
    ),
    (
        "ItalseaDualDrive.eds",
        "1015h 3200h:01 3301h:01 3306h:01",
        "3000h:01 3100h:01",
    ),
    ("dchcan.eds", "2110h 60F6h:01 60FBh:01", "2300h 2340h 2341h"),
    (
        "lineaxis.dcf",
        "3210h 3221h 3310h:01",
        "3004h 3200h 3300h 3500h",
    ),
    ("TMCM_1160_V3.20.eds", "2003h 2004h", "2700h 2705h"),
    ("ld2_drive.eds", "6083h", "2023h 2024h"),
    ("NEMA23.eds", "2204h 2205h", "5002h:01 5012h"),
    ("LC5100.eds", "100Ch", "2100h:01 4500h 5500h 6200h:01"),
    (
        "uio8ad_v1.0.1.eds",
        "6202h:01 6444h:01",
        "6220h:01 6300h:01 6412h:01",
    ),
    (
        "Gen4_pc0x0701182d_rev0x00010007.eds",
        "3000h:00 3000h:01 4651h:01",
        "2121h 6C11h:01",
    ),
];

#[test]
#[ignore = "needs the vendor files in $CANOPEN_SHARED"]
fn the_new_device_gets_the_tuning_of_the_old_one_and_none_of_its_commands() {
    for (name, settings, others) in CASES {
        let description = load(name);
        let (settings, others) = (addresses(settings), addresses(others));
        let entry = |at| {
            description
                .entry(at)
                .unwrap_or_else(|| panic!("{name} {at}"))
        };
        let read = |node, at| read_value(node, entry(at)).unwrap();
        let ((sim, old), (_sim, new)) = (simulated(&description), simulated(&description));
        for &at in settings.iter().chain(&others) {
            // From the untouched device, since two entries may show the same output.
            let other = changed(&description, at, &read(&new, at));
            let bytes = other.encode(entry(at).data_type).unwrap();
            sim.node(1).unwrap().set_bytes(at, &bytes).unwrap();
        }
        let dcf = backup(&old, &description, |_, _| {}).unwrap().file.to_dcf();
        let file = Loader::new().load_text("a.dcf", dcf).unwrap().description;
        let options = RestoreOptions::default();
        let plan = RestorePlan::new(&new, &description, &file, &options, |_, _| {});
        let plan = plan.unwrap_or_else(|error| panic!("{name}: {error}"));
        let applied = plan.apply(|_, _| ControlFlow::Continue(()));
        applied.unwrap_or_else(|error| panic!("{name}: {error}"));
        for &at in &settings {
            assert_eq!(read(&new, at), read(&old, at), "{name} {at}");
        }
        for &at in &others {
            assert_ne!(read(&new, at), read(&old, at), "{name} {at}");
        }
    }
}

#[test]
#[ignore = "needs the vendor files in $CANOPEN_SHARED"]
fn a_users_file_with_a_gap_in_a_mapping_is_refused() {
    let file = load_settings(path("birl_copley.dcf")).unwrap();
    let mut delivered = file.clone();
    for entry in delivered.objects.values_mut().flat_map(|o| &mut o.entries) {
        entry.configured = None;
    }
    let (_sim, node) = simulated(&delivered);
    let plan = RestorePlan::new(&node, &file, &file, &RestoreOptions::default(), |_, _| {});
    let refusal = plan.unwrap_err().to_string();
    assert!(refusal.contains("has a value for 1601h:02"), "{refusal}");
}

#[test]
#[ignore = "needs the vendor files in $CANOPEN_SHARED"]
fn a_users_file_for_a_tmcm_1240_restores_by_its_own_names() {
    let file = load_settings(path("TMCM-1240_CANopen_V322.dcf")).unwrap();
    let sim: Simulator = "tmcm-1240@1".parse().unwrap();
    let node = sim.network().node(1).unwrap();
    let plan = RestorePlan::new(&node, &file, &file, &RestoreOptions::default(), |_, _| {});
    let report = plan
        .unwrap()
        .apply(|_, _| ControlFlow::Continue(()))
        .unwrap();
    let written: Vec<_> = report.written.into_iter().map(|step| step.new).collect();
    assert_eq!(written, [16, 1, 50_000, 10_000].map(Value::Integer));
    assert_eq!(report.doubtful, []);
}

#[test]
#[ignore = "needs the vendor files in $CANOPEN_SHARED"]
fn the_guessed_roles_of_every_file_load_and_leave_no_guess() {
    let files = files();
    assert!(files.len() > 100);
    for path in files {
        let description = Loader::new().load(&path).unwrap().description;
        let yaml = guessed_roles(&description, &BaseFile::new(path.to_str().unwrap()));
        let loaded = Loader::new().load_text("roles.yaml", yaml);
        let reviewed = loaded
            .unwrap_or_else(|e| panic!("{}: {e}", path.display()))
            .description;
        let (_sim, node) = simulated(&reviewed);
        let saved = backup(&node, &reviewed, |_, _| {}).unwrap();
        let mut reasons = saved.for_reference.iter().map(|&(_, why)| why);
        assert_eq!(saved.guessed, [], "{}", path.display());
        assert!(
            !reasons.any(|why| why == Omission::Doubtful),
            "{}",
            path.display()
        );
    }
}
