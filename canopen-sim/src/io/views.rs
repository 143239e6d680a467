//! The objects that show the same digital lines singly, and by 8, 16 and 32.

use std::ops::Range;

use canopen_codegen::model::Address;

use crate::dictionary::Dictionary;

/// The lines in one index of a single-bit view, which has eight indices.
const BANK: u32 = 128;

/// One bit for each line, such as its polarity.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Plane {
    /// The index of the view by 8, 16, 32 and 1.
    indices: [u16; 4],
    /// The bit where a device has no view of it.
    default: bool,
}

const WIDTHS: [u32; 4] = [8, 16, 32, 1];

const fn plane(indices: [u16; 4], default: bool) -> Plane {
    Plane { indices, default }
}

pub(super) const INPUT: Plane = plane([0x6000, 0x6100, 0x6120, 0x6020], false);
pub(super) const INPUT_POLARITY: Plane = plane([0x6002, 0x6102, 0x6122, 0x6030], false);
const INPUT_FILTER: Plane = plane([0x6003, 0x6103, 0x6123, 0x6038], false);
pub(super) const ANY_EDGE: Plane = plane([0x6006, 0x6106, 0x6126, 0x6050], true);
pub(super) const RISING_EDGE: Plane = plane([0x6007, 0x6107, 0x6127, 0x6060], false);
pub(super) const FALLING_EDGE: Plane = plane([0x6008, 0x6108, 0x6128, 0x6070], false);
pub(super) const OUTPUT: Plane = plane([0x6200, 0x6300, 0x6320, 0x6220], false);
pub(super) const OUTPUT_POLARITY: Plane = plane([0x6202, 0x6302, 0x6322, 0x6240], false);
pub(super) const ERROR_MODE: Plane = plane([0x6206, 0x6306, 0x6326, 0x6250], true);
pub(super) const ERROR_VALUE: Plane = plane([0x6207, 0x6307, 0x6327, 0x6260], false);
pub(super) const OUTPUT_FILTER: Plane = plane([0x6208, 0x6308, 0x6328, 0x6270], true);

/// The planes that a master writes.
pub(super) const WRITTEN: [Plane; 10] = [
    OUTPUT,
    INPUT_POLARITY,
    INPUT_FILTER,
    ANY_EDGE,
    RISING_EDGE,
    FALLING_EDGE,
    OUTPUT_POLARITY,
    ERROR_MODE,
    ERROR_VALUE,
    OUTPUT_FILTER,
];

/// The views of a module whose objects start this far above 6000h.
#[derive(Clone, Copy)]
pub(super) struct Views(pub u16);

impl Views {
    /// The lines that `address` shows, if it is a view of `plane`.
    pub fn lines(self, plane: Plane, address: Address) -> Option<Range<u32>> {
        let index = address.index.checked_sub(self.0)?;
        let place = u32::from(address.sub.checked_sub(1)?);
        let mut views = plane.indices.into_iter().zip(WIDTHS);
        views.find_map(|(first, width)| {
            let start = match (index.checked_sub(first)?, width) {
                (bank @ 0..8, 1) if place < BANK => u32::from(bank) * BANK + place,
                (0, 8..) => place * width,
                _ => return None,
            };
            Some(start..start + width)
        })
    }

    /// Each entry that would show `line`, with the line's bit in it.
    fn places(self, plane: Plane, line: u32) -> impl Iterator<Item = (Address, u32)> {
        let views = plane.indices.into_iter().zip(WIDTHS);
        views.filter_map(move |(first, width)| {
            let (bank, place) = match width {
                1 => (line / BANK, line % BANK),
                _ => (0, line / width),
            };
            let sub = u8::try_from(place).ok()?.checked_add(1)?;
            let address = || Address::new(first + self.0 + bank as u16, sub);
            (bank < 8).then(|| (address(), line % width))
        })
    }

    /// The line's bit, if the device has a view of it.
    pub fn stated(self, dictionary: &Dictionary, plane: Plane, line: u32) -> Option<bool> {
        let mut places = self.places(plane, line);
        places.find_map(|(address, bit)| Some(dictionary.integer(address)? >> bit & 1 != 0))
    }

    pub fn bit(self, dictionary: &Dictionary, plane: Plane, line: u32) -> bool {
        self.stated(dictionary, plane, line)
            .unwrap_or(plane.default)
    }

    /// The bits of the lines of one view, the first in bit 0.
    pub fn bits(self, dictionary: &Dictionary, plane: Plane, lines: &Range<u32>) -> u64 {
        let mut places = self.places(plane, lines.start);
        let alike = places.find(|&(at, _)| self.lines(plane, at).as_ref() == Some(lines));
        match alike.and_then(|(address, _)| dictionary.integer(address)) {
            Some(bits) => bits as u64,
            None => lines.clone().rev().fold(0, |bits, line| {
                bits << 1 | u64::from(self.bit(dictionary, plane, line))
            }),
        }
    }

    /// Shows what was written to one view in the others.
    pub fn mirror(self, dictionary: &mut Dictionary, plane: Plane, written: Address) {
        let value = dictionary.integer(written).unwrap_or(0);
        for (line, from) in self.lines(plane, written).into_iter().flatten().zip(0..) {
            for (address, bit) in self.places(plane, line).filter(|(at, _)| *at != written) {
                if let Some(old) = dictionary.integer(address) {
                    let new = old & !(1 << bit) | (value >> from & 1) << bit;
                    dictionary.put_integer(address, new);
                }
            }
        }
    }

    /// Every line of which the device has a view of `plane`, once for each view.
    pub fn all_lines(self, dictionary: &Dictionary, plane: Plane) -> impl Iterator<Item = u32> {
        self.entries(dictionary, plane).flat_map(|(_, lines)| lines)
    }

    fn entries(
        self,
        dictionary: &Dictionary,
        plane: Plane,
    ) -> impl Iterator<Item = (Address, Range<u32>)> {
        let [bytes, words, double_words, bits] = plane.indices;
        let indices = [bytes, words, double_words]
            .into_iter()
            .chain(bits..bits + 8);
        let objects =
            indices.filter_map(move |i| dictionary.description.objects.get(&(i + self.0)));
        let entries = objects.flat_map(|object| &object.entries);
        entries.filter_map(move |entry| Some((entry.address, self.lines(plane, entry.address)?)))
    }

    /// Gives the standard's default to the views that the description gives none.
    pub fn suggest_defaults(self, dictionary: &mut Dictionary) {
        for plane in WRITTEN.into_iter().filter(|plane| plane.default) {
            for (address, lines) in self.entries(dictionary, plane).collect::<Vec<_>>() {
                dictionary.suggest(address, (1 << lines.len()) - 1);
            }
        }
    }
}
