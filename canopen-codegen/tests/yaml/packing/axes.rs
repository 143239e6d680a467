//! The PDOs of an axis.

use super::servo;

const FEEDBACK: [&str; 2] = ["T1 181 1: 6041 6064", "T2 281 1: 606C"];

#[test]
fn an_axis_gets_an_rpdo_for_each_target_of_its_modes() {
    let commands = [
        "R1 201 1: 6040 607A",
        "R2 301 1: 60FF",
        "R3 401 1: 60C1:1",
        "R4 501 1: 6071",
    ];
    assert_eq!(
        servo().pdos("axis: {}"),
        [&commands[..], &FEEDBACK].concat()
    );
    assert_eq!(
        servo().pdos("axis: {modes: [pp]}"),
        [&commands[..1], &FEEDBACK].concat()
    );
    let velocity = ["R1 201 1: 6040", "R2 301 1: 60FF"];
    assert_eq!(
        servo().pdos("axis: {modes: [csv]}"),
        [velocity, FEEDBACK].concat()
    );
    let axis = servo().node("axis: {}").axes[0];
    let places = [axis.status, axis.position].map(|it| it.map(|it| (it.pdo, it.shift, it.bits)));
    assert_eq!(places, [Some((4, 0, 16)), Some((4, 16, 32))]);
}

#[test]
fn inputs_share_its_frames_and_outputs_do_not() {
    let keys = "axis: {modes: [pp]}\ninputs: {door: 0x2011, at: 0x6064}\noutputs: {lamp: 0x2010}";
    let expected = [
        "R1 201 1: 6040 607A",
        "R2 301 1: 2010",
        "T1 181 1: 2011 6041 6064",
        "T2 281 1: 606C",
    ];
    assert_eq!(servo().pdos(keys), expected);
}

#[test]
fn on_a_busy_bus_the_velocity_gets_no_frame() {
    let rig = servo().bus("bit_rate: 125, cycle: 4ms");
    assert_eq!(
        rig.pdos("axis: {modes: [pp]}"),
        ["R1 201 1: 6040 607A", FEEDBACK[0]]
    );
}

#[test]
fn what_finds_no_room_goes_by_sdo_unless_a_stated_stream_needs_it() {
    let one = "rpdos: {2: off, 3: off, 4: off}\n";
    assert_eq!(
        servo().pdos(&format!("{one}axis: {{}}"))[..2],
        ["R1 201 1: 6040 607A", FEEDBACK[0]]
    );
    assert_eq!(
        servo().pdos(&format!("{one}axis: {{modes: [csv]}}"))[0],
        "R1 201 1: 6040 60FF"
    );
    let keys = format!("{one}axis: {{modes: [csp, csv]}} #!");
    servo().refuses(
        &keys,
        "cyclic synchronous velocity needs an RPDO for its target",
    );
    let keys = format!("{one}outputs: {{lamp: 0x2010}}\naxis: {{modes: [csp]}} #!");
    servo().refuses(&keys, "needs an RPDO for the controlword");

    let deaf = "tpdos: {1: off, 2: off, 3: off, 4: off}\naxis: {}";
    assert_eq!(servo().pdos(deaf), [""; 0]);
    assert_eq!(servo().node(deaf).axes[0].status, None);
    let acyclic = servo().bus("bit_rate: 500");
    assert_eq!(acyclic.pdos("axis: {}"), [""; 0]);
    acyclic.refuses("axis: {modes: [ip]} #!", "needs a `cycle`");
}

#[test]
fn stated_pdos_serve_an_axis_where_it_can_use_them() {
    let keys = "
axis: {modes: [pp]}
rpdos: {1: {mapping: [0x6040, 0x6060], transmission: 1}, 3: {mapping: [0x607A]}}
tpdos: {1: {mapping: [0x6041, 0x6061], transmission: 1}, 2: {mapping: [0x6064, 0x606C], transmission: 2}}";
    // The controlword acts at once, as the stated target does.
    let expected = [
        "R1 201 1: 6040 6060",
        "R2 301 255: 6040",
        "R3 401 255: 607A",
        "T1 181 1: 6041 6061",
        "T2 281 2: 6064 606C",
    ];
    assert_eq!(servo().pdos(keys), expected);
    let axis = servo().node(keys).axes[0];
    assert_eq!((axis.status.is_some(), axis.position), (true, None));
}

#[test]
fn a_second_axis_takes_the_pdos_of_its_own_block() {
    let second = "
  0x1440: {entries: {1: {default: 0x80000000}}}
  0x1640: {}
  0x1840: {entries: {1: {default: 0x80000000}}}
  0x1A40: {}
objects:
  0x6840: {name: Controlword 2, type: u16, access: rw, pdo: rpdo}
  0x6841: {name: Statusword 2, type: u16, access: ro, pdo: tpdo}
  0x6864: {name: Position 2, type: i32, access: ro, pdo: tpdo}
  0x687A: {name: Target 2, type: i32, access: rw, pdo: rpdo}";
    let rig = servo().without(&["0x606C"]).with("\nobjects:", second);
    let keys = "axes: {left: {number: 0, modes: [csp]}, right: {number: 1, modes: [csp]}}";
    let expected = [
        "R1 201 1: 6040 607A",
        "R65 1FF 1: 6840 687A",
        "T1 181 1: 6041 6064",
        "T65 27F 1: 6841 6864",
    ];
    assert_eq!(rig.pdos(keys), expected);
}

#[test]
fn no_output_repeats_a_command() {
    let shared = "outputs: {lamp: 0x2010} #!";
    servo().refuses(
        &format!("rpdos: {{1: {{transmission: 1}}}}\n{shared}"),
        "`lamp` shares RPDO 1 of `a` with 6040h:00",
    );
    servo()
        .rules("remapping: fixed")
        .refuses(shared, "also has 6040h:00, which commands an axis");
    for entry in ["0x6040", "0x6060", "0x607A", "0x6081"] {
        servo().refuses(
            &format!("axis: {{}}\noutputs: {{own: {entry}}} #!"),
            "the axis `a`",
        );
    }
    assert_eq!(servo().pdos("outputs: {speed: 0x60FF}"), ["R1 201 1: 60FF"]);
}
