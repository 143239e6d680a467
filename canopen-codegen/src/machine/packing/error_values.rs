//! What the outputs of a CiA 401 module do when it loses its host.

use std::collections::BTreeMap;
use std::ops::Range;

use canopen_core::sdo_value::extend;

use super::held::{Held, Write, description};
use super::kinds;
use super::signals::part;
use crate::machine::stated::{Node, Signal};
use crate::model::Address;
use crate::yaml::Problem;

/// The objects that show something of each digital output in groups of 8, 16, 32 and 1.
type Views = [u16; 4];

const OUTPUTS: Views = [0x6200, 0x6300, 0x6320, 0x6220];
const ERROR_MODES: Views = [0x6206, 0x6306, 0x6326, 0x6250];
const ERROR_VALUES: Views = [0x6207, 0x6307, 0x6327, 0x6260];
const WIDTHS: [u32; 4] = [8, 16, 32, 1];

const ANALOG_MODES: u16 = 0x6443;

/// For each line, the view that the program uses for it, and a bit.
type Lines = BTreeMap<u32, (usize, bool)>;

/// The error modes and error values that match each `on_loss`. Other outputs keep theirs.
pub fn writes(node: &Node) -> Vec<Write> {
    let Some(offset) = description(node).profile_offset(401) else {
        return Vec::new();
    };
    let (mut modes, mut values) = (Lines::new(), Lines::new());
    for output in &node.outputs {
        let Some((view, lines)) = lines_of(moved(OUTPUTS, offset), output.entry.value) else {
            continue;
        };
        let (low, length) = part(node, output);
        for (line, bit) in lines.skip(low.into()).zip(0..length) {
            modes.insert(line, (view, output.on_loss.is_some()));
            values.extend(
                output
                    .on_loss
                    .map(|bits| (line, (view, bits >> bit & 1 != 0))),
            );
        }
    }
    let mut words = digital(node, moved(ERROR_MODES, offset), &modes, u64::MAX);
    words.extend(digital(node, moved(ERROR_VALUES, offset), &values, 0));
    for output in &node.outputs {
        words.extend(analog(node, output, offset));
    }
    let writes = words.into_iter().filter_map(|(address, word)| {
        let held = Held::at(node, address);
        let entry = held
            .entry
            .filter(|_| held.is_writable() && !held.is_stated)?;
        let word = extend(word, entry.data_type.bits()?, false).to_le_bytes();
        Some((address, word.get(..entry.data_type.size()?)?.to_vec()))
    });
    writes.collect()
}

/// Warns of each output whose `on_loss` the module cannot be told. A module without the entries
/// is taken to switch its outputs off.
pub fn untold(node: &Node) -> Vec<Problem> {
    let Some(offset) = description(node).profile_offset(401) else {
        return Vec::new();
    };
    let takes_bit = |views: Views, line: u32, bit: bool, usual: bool| {
        let entries = (0..WIDTHS.len()).filter_map(|view| {
            let held = Held::at(node, entry_of(moved(views, offset), view, line)?);
            held.entry.map(|_| (held, line % WIDTHS[view]))
        });
        let mut entries = entries.peekable();
        entries.peek().is_none() && bit == usual
            || entries.any(|(held, place)| {
                held.is_writable() || held.value.map_or(usual, |it| it >> place & 1 != 0) == bit
            })
    };
    let takes_word = |(address, word): (Address, u64)| {
        let (held, usual) = (
            Held::at(node, address),
            address.index == ANALOG_MODES + offset,
        );
        held.is_writable() || held.value.unwrap_or(usual.into()) as u64 == word
    };
    let is_told = |output: &&Signal| {
        let Some((_, lines)) = lines_of(moved(OUTPUTS, offset), output.entry.value) else {
            return analog(node, output, offset).into_iter().all(takes_word);
        };
        let (low, length) = part(node, output);
        lines.skip(low.into()).zip(0..length).all(|(line, bit)| {
            let value = output.on_loss.map(|bits| bits >> bit & 1 != 0);
            takes_bit(ERROR_MODES, line, value.is_some(), true)
                && value.is_none_or(|value| takes_bit(ERROR_VALUES, line, value, false))
        })
    };
    let warning = |Signal { name, .. }: &Signal| {
        let message = format!(
            "the `on_loss` of `{}` may not hold if the host dies or the cable is pulled: `{}` has \
             no error mode or error value to set for it",
            name.value, node.name.value
        );
        let help = "see its manual for what it does then; a YAML description can state that as \
                    read-only entries, such as 6206h and 6207h";
        Problem::new(kinds::NO_ERROR_VALUE, name.span, message).help(help)
    };
    let outputs = node.outputs.iter();
    outputs.filter(|it| !is_told(it)).map(warning).collect()
}

/// The views of the logical device that starts `offset` above 6000h.
fn moved(views: Views, offset: u16) -> Views {
    views.map(|index| index + offset)
}

/// The entry of a view that shows `line`. Single lines fill eight objects of 128.
fn entry_of(views: Views, view: usize, line: u32) -> Option<Address> {
    let (object, place) = match WIDTHS[view] {
        1 if line >= 8 * 128 => return None,
        1 => (line / 128, line % 128),
        width => (0, line / width),
    };
    Some(Address::new(
        views[view] + object as u16,
        u8::try_from(place + 1).ok()?,
    ))
}

/// The view that an entry is of, and the lines that it shows.
fn lines_of(views: Views, address: Address) -> Option<(usize, Range<u32>)> {
    WIDTHS.into_iter().enumerate().find_map(|(view, width)| {
        let object = u32::from(address.index.checked_sub(views[view])?);
        let first = object * 128 + u32::from(address.sub.checked_sub(1)?) * width;
        (entry_of(views, view, first) == Some(address)).then_some((view, first..first + width))
    })
}

/// The words that give `lines` their bits, in the view that the program uses or else in another.
fn digital(node: &Node, views: Views, lines: &Lines, default: u64) -> BTreeMap<Address, u64> {
    let is_stated = |line| {
        let mut entries = (0..WIDTHS.len()).filter_map(|view| entry_of(views, view, line));
        entries.any(|address| Held::at(node, address).is_stated)
    };
    let words = lines.iter().filter_map(|(&line, &(own, _))| {
        let order = [own].into_iter().chain(0..WIDTHS.len());
        let mut entries = order.filter_map(|view| entry_of(views, view, line));
        let address = entries.find(|&address| Held::at(node, address).is_writable())?;
        let (_, shown) = lines_of(views, address).filter(|it| !it.1.clone().any(is_stated))?;
        let held = Held::at(node, address)
            .value
            .map_or(default, |value| value as u64);
        let word = lines
            .range(shown.clone())
            .fold(held, |word, (line, &(_, bit))| {
                let place = line - shown.start;
                word & !(1 << place) | u64::from(bit) << place
            });
        Some((address, word))
    });
    words.collect()
}

/// The error mode and the error value of an analog output. A part of one has none of its own.
fn analog(node: &Node, output: &Signal, offset: u16) -> Vec<(Address, u64)> {
    let address = output.entry.value;
    let values = match address.index.wrapping_sub(offset) {
        _ if output.part.is_some() => return Vec::new(),
        0x6410..=0x6412 => 0x6444,
        0x6413 => 0x6445,
        _ => return Vec::new(),
    };
    let own = |index: u16| Address::new(index + offset, address.sub);
    let entry = description(node).entry(address);
    let is_signed = entry.is_some_and(|entry| entry.data_type.is_signed());
    let value = |bits| (own(values), extend(bits, part(node, output).1, is_signed));
    let mode = (own(ANALOG_MODES), output.on_loss.is_some().into());
    [mode]
        .into_iter()
        .chain(output.on_loss.map(value))
        .collect()
}
