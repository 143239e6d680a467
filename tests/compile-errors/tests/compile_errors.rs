//! Each case must fail with the message beside it. `TRYBUILD=overwrite` records new messages.

#[test]
fn wrong_uses_do_not_compile() {
    // The cases inherit `OUT_DIR` from this process, and so include what `build.rs` generated.
    trybuild::TestCases::new().compile_fail("tests/cases/*.rs");
}
