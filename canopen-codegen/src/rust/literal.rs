//! Names, numbers, text and bytes as Rust tokens.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, quote};

/// `digits` with `_` between groups of `size`, counted from the right.
fn grouped(digits: &str, size: usize) -> String {
    let mut text = String::new();
    for (position, digit) in digits.chars().enumerate() {
        let starts_group = position > 0 && (digits.len() - position).is_multiple_of(size);
        text.extend(starts_group.then_some('_'));
        text.push(digit);
    }
    text
}

fn signed(negative: bool, magnitude: &str) -> TokenStream {
    let sign = negative.then(|| quote!(-));
    let magnitude = magnitude.parse::<Literal>().ok();
    quote!(#sign #magnitude)
}

pub(super) fn decimal(number: impl Into<i128>) -> TokenStream {
    let number = number.into();
    match number.unsigned_abs().to_string() {
        digits if digits.len() > 4 => signed(number < 0, &grouped(&digits, 3)),
        _ if number >= 0 => Literal::i128_unsuffixed(number).into_token_stream(),
        digits => signed(true, &digits),
    }
}

/// At least `digits` hex digits.
pub(super) fn hex(number: impl Into<u64>, digits: usize) -> TokenStream {
    let digits = format!("{:0digits$X}", number.into());
    signed(false, &format!("0x{}", grouped(&digits, 4)))
}

/// An `f32` if `single`, else an `f64`; `None` for a finite value that the type cannot hold.
pub(super) fn real(value: f64, single: bool) -> Option<TokenStream> {
    let float = if single { quote!(f32) } else { quote!(f64) };
    let negative = value.is_sign_negative();
    Some(match value.abs() {
        magnitude if magnitude.is_nan() => quote!(#float::NAN),
        f64::INFINITY if negative => quote!(#float::NEG_INFINITY),
        f64::INFINITY => quote!(#float::INFINITY),
        magnitude if !single => signed(negative, &format!("{magnitude:?}")),
        magnitude => {
            let narrow = Some(magnitude as f32).filter(|narrow| narrow.is_finite())?;
            signed(negative, &format!("{narrow:?}"))
        }
    })
}

pub(super) fn bytes(bytes: &[u8]) -> TokenStream {
    let bytes = Literal::byte_string(bytes);
    quote!(#bytes.as_slice())
}

/// Text that the runtime shows to people, made safe for a terminal.
pub(super) fn message(text: &str) -> Literal {
    Literal::string(crate::printable(text).trim())
}

/// `name`, which [`Names`](crate::names::Names) has made valid.
pub(super) fn ident(name: &str) -> Ident {
    Ident::new(name, Span::call_site())
}
