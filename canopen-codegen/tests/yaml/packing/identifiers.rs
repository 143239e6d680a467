//! COB-IDs.

use super::module;

const INPUT: &str = "inputs: {door: 0x6000:1}";

#[test]
fn a_predefined_identifier_that_is_taken_gives_way_to_a_spare_one() {
    let stated = format!("{INPUT}\n---\ntpdos: {{2: {{cob_id: 0x181, transmission: 1}}}}");
    assert_eq!(
        module().pdos(&stated),
        ["T1 1FF 1: 6000:1", "T2 181 1: 6401:1 6401:2"]
    );
    let emergency =
        format!("{INPUT}\n---\nsettings: {{0x1014: 0x181}}\n---\nsettings: {{0x1005: 0x1FF}}");
    assert_eq!(module().pdos(&emergency), ["T1 27F 1: 6000:1"]);
}

#[test]
fn a_fifth_pdo_gets_a_spare_identifier() {
    let rig = module().with(
        "  0x6000:",
        "  0x1804: {entries: {1: {default: 0x80000000}}}\n  0x1A04: {}\n  0x6000:",
    );
    let keys = format!("tpdos: {{1: off, 2: off}}\n{INPUT}");
    assert_eq!(
        rig.pdos(&format!("{keys}\n---\n{keys}")),
        ["T5 1FF 1: 6000:1", "T5 27F 1: 6000:1"]
    );
}

#[test]
fn a_repeated_or_reserved_identifier_fails_at_its_line() {
    let rig = module();
    let stated = |id| format!("tpdos: {{1: {{cob_id: {id}}}}}");
    let (first, second) = (stated("0x190"), stated("0x202"));
    rig.refuses(
        &format!("{first}\n---\n{first} #!"),
        "invalid-cob-id: TPDO 1 of `b` has the COB-ID 190h, and so has TPDO 1 of `a`",
    );
    rig.refuses(
        &format!("{second} #!\n---\nother_pdos: keep"),
        "and so has RPDO 1 of `b`",
    );
    rig.refuses(
        &format!("{} #!\n---", stated("0x82")),
        "and so has the emergency of `b`",
    );
    rig.refuses(&(stated("0x80") + " #!"), "and so has SYNC");
    rig.refuses(&(stated("0x100") + " #!"), "and so has TIME");
    for id in ["0x0", "0x17F", "0x581", "0x67F", "0x701"] {
        rig.refuses(&(stated(id) + " #!"), "which CiA 301 reserves");
    }
    let off = "tpdos: {1: {cob_id: 0x190, enabled: false}}";
    assert_eq!(rig.pdos(&format!("{first}\n---\n{off}")).len(), 1);
}

#[test]
fn an_rpdo_that_listens_may_have_the_identifier_of_another_pdo() {
    let rig = module();
    let listener = |keys| format!("rpdos: {{1: {{{keys}listens: true, mapping: [0x6200:1]}}}}");
    let heard = listener("cob_id: 0x181, ");
    let pdos = rig.pdos(&format!("{INPUT}\n---\n{heard}"));
    assert_eq!(pdos.len(), 2);
    assert!(pdos.iter().all(|pdo| pdo.contains("1 181 ")), "{pdos:?}");
    for (keys, cause) in [
        (listener("cob_id: 0x80, "), "and so has SYNC"),
        (listener(""), "it needs a `cob_id`"),
        (
            format!("outputs: {{lamps: 0x6200:1}}\n{heard}"),
            "is an output",
        ),
        ("tpdos: {1: {listens: true}}".into(), "it sends"),
    ] {
        rig.refuses(&(keys + " #!"), cause);
    }
}

#[test]
fn kept_defaults_without_a_node_id_only_warn() {
    let rig = module().with(
        "[1, 2], entries: {",
        "[1, 2], entries: {1: {default: [0x201, 0x301]}, ",
    );
    let keys = "other_pdos: keep\ntpdos: {1: off, 2: off}";
    rig.warns(
        &format!("{keys}\n---\n{keys}"),
        "doubtful-cob-id: RPDO 1 of `b` has the COB-ID 201h",
    );
}

#[test]
fn a_setting_cannot_give_a_service_the_identifier_of_another() {
    for (setting, expected) in [
        ("0x1014: 0x81", "and so has the emergency of `a`"),
        ("0x1014: 0x80", "and so has SYNC"),
        ("0x1014: 0x701", "which CiA 301 reserves"),
        ("0x1005: 0x81", "SYNC has the COB-ID 081h"),
    ] {
        module().refuses(
            &format!("{INPUT}\n---\nsettings: {{{setting}}} #!"),
            expected,
        );
    }
    for free in ["0x80000081", "0xF0"] {
        module().load(&format!("{INPUT}\n---\nsettings: {{0x1014: {free}}}"));
    }
}

#[test]
fn a_setting_cannot_take_a_node_out_of_the_cycle() {
    let rig = module().with("  0x100C", "  0x1006: {}\n  0x1019: {}\n  0x100C");
    let node = |settings| format!("{INPUT}\nsettings: {{{settings}}} #!");
    rig.refuses(&node("0x1005: 0x40000080, 0x1006: 900"), "would send SYNC");
    rig.refuses(&node("0x1005: 0x90"), "would not hear the host's SYNC");
    rig.refuses(&node("0x1019: 4"), "would expect a counter");
    rig.load(&node("0x1005: 0x40000080, 0x1006: 0, 0x1019: 0"));
}
