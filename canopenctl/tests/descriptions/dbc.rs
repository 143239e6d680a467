//! `canopenctl export --format dbc`. `tests/peers/dbc.py` holds it against cantools.

use crate::folder::*;

const ODD: &str = include_str!("odd-pdos.yaml");

#[track_caller]
fn assert_has(dbc: &str, lines: &[&str]) {
    for line in lines {
        assert!(dbc.contains(line), "no `{line}` in:\n{dbc}");
    }
}

#[test]
fn a_node_has_its_pdos_with_types_units_and_legal_names() {
    let folder = Folder::new();
    folder.write("odd.yaml", ODD);
    let run = folder.run("export odd.yaml --format dbc --node-id 5");
    let lines = [
        "BO_ 389 node5_TPDO1: 8 node5\n",
        "2nd_door : 0|1@1+ (1,0) [0|1] \"\" host\n",
        " SG_ heat : 9|12@1- (0.1,0) [-204.8|204.7] \"degC\" host\n",
        " : 21|32@1- (1,0) [0|0] \"um/s^2\" host\n",
        "VAL_ 389 valve -1 \"jammed\" 0 \"shut\" 1 \"open\" ;\n",
        "\"2002h:00 2nd door. A 'door'; at C:/ or ?/\";\n",
        " SG_ a_name_that_is_much_too_long_for : 0|16@1+",
        " SG_ a_name_that_is_much_too_long_f_2 : 16|16@1+",
        "BO_ 2175520239 node5_RPDO1: 8 host\n",
        "SIG_VALTYPE_ 2175520239 version : 2;\n",
    ];
    assert_has(&run.stdout, &lines);
    assert!(run.stdout.is_ascii() && !run.stdout.contains("TPDO3"));
    assert_has(&run.stderr, &["switched off", "TPDO 3"]);
}

#[test]
fn a_machine_has_its_own_names_and_its_bits_apart() {
    let folder = Folder::new();
    folder.write(
        "io.yaml",
        include_str!("../../../examples/cell/devices/io.yaml"),
    );
    let machine = "{version: 1, machine: m, bus: {bit_rate: 500, cycle: 10ms}, nodes: {host: {
        id: 10, device: io.yaml, inputs: {door: {entry: '0x6000:1', bit: 2}}}}}";
    folder.write("m.yaml", machine);
    let run = folder.run("export m.yaml --format dbc");
    let lines = [
        "BU_: host host_2\n",
        "BO_ 394 host_TPDO1: 1 host\n",
        "_bits_0_to_1 : 0|2@1+",
        " SG_ door : 2|1@1+ (1,0) [0|1] \"\" host_2\n",
        "_bits_3_to_7 : 3|5@1+",
    ];
    assert_has(&run.stdout, &lines);

    folder.fails("export m.yaml --format dbc --node-id 1", 2, "machine file");
    folder.fails("export m.yaml --format eds", 2, "only as a DBC");
    folder.fails("export m.yaml --format dbc -o io.yaml", 2, "overwrite");
}

#[test]
fn a_node_id_is_asked_for_unless_the_file_is_of_one_node() {
    let folder = Folder::new();
    folder.fails("export tmcm-1240 --format dbc", 2, "--node-id");
    folder.fails("export pump.eds --format dbc --node-id 128", 2, "1 to 127");
    folder.fails(
        "export pump.eds --format eds --node-id 1",
        2,
        "--format dbc",
    );
    let empty = folder.run("export pump.eds --format dbc --node-id 1");
    assert_has(&empty.stderr, &["the DBC has no message"]);

    let pdo = "[1800]\nParameterName=TPDO\nObjectType=9\nSubNumber=1\n\
               [1800sub1]\nParameterName=COB-ID\nDataType=7\nAccessType=rw\nParameterValue=0x189\n\
               [1A00]\nParameterName=Map\nObjectType=9\nSubNumber=2\n\
               [1A00sub0]\nParameterName=Count\nDataType=5\nAccessType=rw\nParameterValue=1\n\
               [1A00sub1]\nParameterName=One\nDataType=7\nAccessType=rw\nParameterValue=0x20000010\n";
    let eds = PUMP.replace("rww", "ro") + pdo;
    folder.write("node.dcf", eds + "[DeviceComissioning]\nNodeID=9");
    let own = folder.run("export node.dcf --format dbc");
    assert_has(&own.stdout, &["BO_ 393 node9_TPDO1: 2 node9\n SG_ offset"]);
    let moved = folder.run("export node.dcf --format dbc --node-id 1");
    assert_has(&moved.stdout, &["BO_ 385 node1_TPDO1"]);
}
