//! XML that is refused.

use crate::sample::*;

fn with_document_type(inside: &str, product: &str) -> String {
    PUMP_XDD
        .replacen("?>", &format!("?><!DOCTYPE a {inside}>"), 1)
        .replace(">DP 20<", &format!(">{product}<"))
}

#[test]
fn an_external_entity_is_never_resolved() {
    let folder = tempfile::tempdir().unwrap();
    let (text, definitions) = (folder.path().join("text"), folder.path().join("a.dtd"));
    std::fs::write(&text, "from outside").unwrap();
    std::fs::write(&definitions, "<!ENTITY e 'from outside'>").unwrap();
    let (text, definitions) = (text.display(), definitions.display());
    for (inside, code) in [
        (format!("[<!ENTITY e SYSTEM '{text}'>]"), "xml-entity"),
        (
            format!("[<!ENTITY % p SYSTEM '{definitions}'> %p;]"),
            "xml-entity",
        ),
        (format!("SYSTEM '{definitions}'"), "bad-xml"),
    ] {
        let error = refusal("pump.xdd", with_document_type(&inside, "&e;"));
        assert_eq!(error.code(), code);
        assert!(!error.to_string().contains("from outside"));
    }
    let include = format!("<include xmlns='http://www.w3.org/2001/XInclude' href='{text}'/>");
    let loaded = load(with_document_type("", &include));
    assert_eq!(loaded.description.device.product, None);
}

#[test]
fn an_entity_bomb() {
    let levels =
        (1..10).map(|n| format!("<!ENTITY e{n} '{}'>", format!("&e{};", n - 1).repeat(10)));
    let inside = format!("[<!ENTITY e0 'ha'>{}]", levels.collect::<String>());
    assert_eq!(
        refusal("pump.xdd", with_document_type(&inside, "&e9;")).code(),
        "xml-entity"
    );
}

#[test]
fn a_comment_may_speak_of_entities() {
    let text = PUMP_XDD.replacen("?>", "?><!-- <!ENTITY is not used -->", 1);
    assert_eq!(load(text).description, load(PUMP).description);
}

#[test]
fn deep_nesting() {
    let nested = |depth| with_document_type("", &("<a>".repeat(depth) + &"</a>".repeat(depth)));
    assert!(load(nested(50)).warnings.is_empty());
    let error = refusal("pump.xdd", nested(100_000));
    assert_eq!(error.code(), "xml-limit");
    assert!(error.to_string().contains("more than 64 deep"), "{error}");
}

#[test]
fn an_element_with_endless_attributes() {
    let attributes: String = (0..50_000).map(|n| format!(" a{n}='>'")).collect();
    let error = refusal(
        "pump.xdd",
        with_document_type("", &format!("<a{attributes}/>")),
    );
    assert_eq!(error.code(), "xml-limit");
}

#[test]
fn a_fault_in_the_xml_is_shown_at_its_line() {
    let line_of = |text| {
        PUMP_XDD
            .lines()
            .position(|line| line.contains(text))
            .unwrap()
            + 1
    };
    let cut = PUMP_XDD
        .split("<CANopenObject index=\"2000\"")
        .next()
        .unwrap();
    for (text, line) in [
        (
            PUMP_XDD.replace("Müller Pumpen", "Müller & Sohn"),
            line_of("Müller"),
        ),
        (
            PUMP_XDD.replace("</productID>", "</product>"),
            line_of("productID"),
        ),
        (format!("Pump data sheet\n{PUMP_XDD}"), 1),
        (cut.into(), line_of("index=\"2000\"") - 1),
    ] {
        let error = refusal("pump.xdd", text);
        assert_eq!(error.code(), "bad-xml");
        assert_eq!(
            error.diagnostics().iter().next().unwrap().line(),
            Some(line),
            "{error}"
        );
    }
}

#[test]
fn descriptions_for_other_buses() {
    for (text, code, cause) in [
        ("<EtherCATInfo/>", "not-canopen", "EtherCAT"),
        ("<IODevice/>", "not-canopen", "IO-Link"),
        ("<a><ObjectList/></a>", "not-canopen", "POWERLINK"),
        (
            "<a><CANopenObjectList/></a>",
            "no-objects",
            "CANopenObjectList",
        ),
    ] {
        let error = refusal("pump.xml", text);
        assert_eq!(error.code(), code);
        assert!(error.to_string().contains(cause));
    }
}
