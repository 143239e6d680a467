//! An entry whose EDS gives it a factor and a unit.

use crate::rig::Rig;

#[test]
fn a_bare_number_stays_a_count() {
    let eds = "[2000]\nParameterName=Supply\nDataType=6\nAccessType=rw\nFactor=0.1\nUnit=V\n";
    let rig = Rig::with_files(&[("unit.eds", eds)], "unit.eds@1");
    let write = |value| rig.run(&format!("write --node 1 --device unit.eds supply {value}"));
    write("24").ok().prints("24 (2.4 V)");
    assert_eq!(rig.get(1, "u16 0x2000"), 24);
    write("24V").ok();
    assert_eq!(rig.get(1, "u16 0x2000"), 240);
    write("24.0").exits(1);
    assert_eq!(rig.get(1, "u16 0x2000"), 240);
}
