//! Setting a simulation up, and the errors on the way.

use canopen_sim::{Error, Simulator};

use crate::rig::{MODULE, Rig};

fn message<T>(result: Result<T, Error>) -> String {
    result.err().unwrap().to_string()
}

#[test]
fn a_list_names_files_and_bundled_drives() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a, b.yaml");
    std::fs::write(&path, include_str!("module.yaml")).unwrap();
    let list = format!("sim:isv2-can@0x10, {}@2,esimot@127", path.display());
    let sim: Simulator = list.parse().unwrap();
    assert_eq!(
        format!("{:?}", sim.nodes()),
        "[isv2-can@16, module@2, esimot@127]"
    );
    assert_eq!(sim.node(2).unwrap().get((0x2000, 0)).unwrap(), 400);
}

#[test]
fn a_wrong_list_is_told_what_is_wrong() {
    let table = [
        ("sim:", "write DEVICE@NODE"),
        ("esimot", "write DEVICE@NODE"),
        ("esimot@1,", "write DEVICE@NODE"),
        ("esimot@é", "write DEVICE@NODE"),
        ("esimot@300", "from 1 to 127"),
        ("@1", "write DEVICE@NODE"),
        ("esimot@0", "0 is not a node id"),
        (
            "esimot@1,isv2-can@1",
            "node 1 is on the simulated bus already",
        ),
        ("esimott@1", "the bundled names are zimmer-acs40"),
        ("absent.eds@1", "absent.eds"),
    ];
    for (list, words) in table {
        let said = message(list.parse::<Simulator>());
        assert!(said.contains(words), "{list}: {said}");
    }
}

#[test]
fn a_set_value_passes_limits_and_access_but_not_the_type() {
    let rig = Rig::module();
    rig.node.set((0x2000, 0), 60_000).unwrap();
    rig.node.set((0x1018, 2), 99).unwrap();
    assert_eq!(rig.read(0x2000, 0), 60_000);
    rig.node.reboot();
    assert_eq!((rig.read(0x2000, 0), rig.read(0x1018, 2)), (400, 99));

    assert_eq!(
        message(rig.node.set((0x2000, 0), -1)),
        "simulated node 1, entry 2000h:00: a value of type u16 cannot be -1"
    );
    assert!(message(rig.node.set_bytes((0x2000, 0), &[1])).contains("cannot have 1 bytes"));
    assert!(message(rig.node.get((0x2006, 0))).contains("get_bytes"));
}

#[test]
fn what_is_not_there_is_named() {
    let sim = Simulator::new();
    let node = sim.add(&*MODULE, 3).unwrap();
    assert_eq!(message(sim.node(4)), "the simulated bus has no node 4");
    assert_eq!(
        message(node.get((0x3000, 1))),
        "simulated node 3 has no entry 3000h:01"
    );
    assert!(message(node.axis(0)).starts_with("simulated node 3 has no axis 0"));
}
