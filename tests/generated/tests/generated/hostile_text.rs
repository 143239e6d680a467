//! Text that looks like code stays text. Clippy, rustdoc and the doctest run check the comments.

use canopen_runtime::Device;
use generated_code_tests::hostile_text as hostile;

#[test]
fn strings_survive_as_they_are() {
    let product = r#""]; */ compile_error!("product"); /*"#;
    assert_eq!(hostile::Device::INFO.name, product);
    assert_eq!(hostile::TEXT.default(), Some("\"#\n\u{202E}```"));
    assert_eq!(hostile::OBJECT_2004.name(), "温度");
}

#[test]
fn text_for_messages_cannot_steer_a_terminal() {
    for text in [
        hostile::LINE_CONST_X_U8_2J.name(),
        hostile::Device::INFO.faults[0].name,
    ] {
        assert!(
            !text.contains(|c: char| c.is_control() || c == '\u{202E}'),
            "{text:?}"
        );
    }
}

#[test]
fn keywords_and_taken_names_step_aside() {
    assert_eq!(hostile::type_::SAME_2.address().sub, 2);
    assert_eq!(hostile::core_::RT.address().index, 0x2102);
    assert_eq!(hostile::_1ST_GROESSE_UM.address().index, 0x2003);
    assert_eq!(hostile::DeviceType::ModeB.to_raw(), 1);
    assert_eq!(hostile::Option::Unknown2.to_raw(), 2);
    assert_eq!(hostile::Option::_1_5Ms.to_raw(), 4);
    assert_eq!(hostile::Option::Value5.to_raw(), 5);
}
