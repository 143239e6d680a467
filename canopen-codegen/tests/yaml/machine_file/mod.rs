//! The reader of machine files.

use canopen_codegen::machine::MachineFile;

#[test]
fn a_file_loads() {
    let path = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/tests/yaml/machine_file/cell.yaml"
    );
    let machine = MachineFile::new(path).load().unwrap();
    let nodes: Vec<_> = machine
        .nodes()
        .map(|node| (node.name(), node.id()))
        .collect();
    assert_eq!(nodes, [("x", 1), ("y", 2), ("spare", 3)]);
}
