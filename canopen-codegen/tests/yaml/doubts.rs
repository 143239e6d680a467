//! Values that keep their meaning, and get a warning since another was likely meant.

use canopen_codegen::{Description, Loader, model::Address};
use canopen_core::parse::{self, AddressDialect};

use crate::fixture::{assert_found, entry, load, versioned};

const ARRAY: &str =
    "objects: {0x2000: {name: R, kind: array, type: u8, access: rw, entries: {1..255: }}}";

#[track_caller]
fn warned(body: &str, expected: &str) -> Description {
    let loaded = Loader::new()
        .load_text("test.yaml", versioned(body))
        .unwrap();
    assert_found(&loaded.warnings, body, expected);
    loaded.description
}

#[test]
fn two_digits_after_a_printed_index_stay_decimal() {
    let expected = "unmarked-hex: the sub-index 10 in `2000h:10` is read as decimal (write \
                    `2000h:0Ah` for entry 10, or `2000h:10h` for entry 16)";
    let description = warned(
        &format!("{ARRAY}\ncorrect: {{2000h:10: {{name: Ten}}}} #!"),
        expected,
    );
    assert_eq!(entry(&description, 0x2000, 10).name, "Ten");
    warned(
        &format!("{ARRAY}\ndrive: {{homing_required: 2000h:10}} #!"),
        expected,
    );
    load(&format!(
        "{ARRAY}\nremove: [0x2000:10, 2000h:09, 2000h:100, 2000h:1..8]"
    ));
}

#[test]
fn a_printed_address_is_the_same_entry_everywhere() {
    let all = (0..=255).map(|sub| Address::new(0x2000, sub));
    let named = all
        .clone()
        .map(|at| format!("  {at}: {{name: E{}}}\n", at.sub));
    let description = load(&format!("{ARRAY}\ncorrect:\n{}", named.collect::<String>()));
    for address in all {
        assert_eq!(
            description.entry(address).unwrap().name,
            format!("E{}", address.sub)
        );
        let typed = parse::address(&address.to_string(), AddressDialect::CommandLine);
        assert_eq!(typed, Some(address));
    }
}

#[test]
fn an_emergency_code_of_four_digits_stays_decimal() {
    let description = warned(
        "faults: [{code: 3210, name: Overvoltage}] #!",
        "unmarked-hex: the emergency code `3210` is read as decimal, which is 0C8Ah (write \
         `0x3210` if it is hex, and `0x0C8A` if not)",
    );
    assert_eq!(description.faults[0].code, Some(0x0C8A));
    load("faults: [{code: 3210h, name: A}, {code: 65281, name: B}, {number: 3210, name: C}]");
}

#[test]
fn typographic_quotes_stay_in_the_text() {
    let object =
        |unit| format!("objects: {{0x2000: {{name: A, type: u8, access: rw, unit: {unit}}}}} #!");
    let description = warned(
        &object("“mm”"),
        "doubtful-text: the quotes in `“mm”` are typographic, and are part of the text (write `\"mm\"`)",
    );
    assert_eq!(
        entry(&description, 0x2000, 0).unit.as_ref().unwrap().symbol,
        "“mm”"
    );
    load(&object("\"“mm”\""));
    load("device: {description: “Home” is at the left}");
}

#[test]
fn a_number_after_a_hash_stays_a_comment() {
    let description = warned(
        "name: Input #1 #!",
        "doubtful-text: `#1` starts a comment, so the text is only `Input` (quote the whole text, \
         or put a space after the `#` of a comment)",
    );
    assert_eq!(description.name, "Input");
    load("name: Input # 1 of 4\ndevice:\n  node_id: 5 #2 is taken");
}
