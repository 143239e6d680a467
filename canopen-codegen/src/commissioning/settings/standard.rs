//! What the standards say of their own objects, by index.

use crate::model::{Address, Object, ObjectKind};

use super::Omission::{self, Command, NoSetting, NodeId, SetPoint};
use super::count::count_of;
use super::profile::{Profiles, first_axis};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Defined {
    /// A setting, or else why it is none.
    As(Option<Omission>),
    /// A place for settings, whose content is not certain.
    LikelySetting,
    /// A standard has the index, and not for a setting that is known here.
    Foreign,
    No,
}

const SETTING: Defined = Defined::As(None);

const fn not(why: Omission) -> Defined {
    Defined::As(Some(why))
}

pub(super) fn defined(profiles: &Profiles, object: &Object, address: Address) -> Defined {
    let (index, sub) = (first_axis(address.index), address.sub);
    let is_group = object.kind != ObjectKind::Variable;
    let defined = match (index, profiles.at(address.index)) {
        (0x1600..=0x17FF | 0x1A00..=0x1BFF | 0x1FA0..=0x1FFF, _) => return SETTING,
        (..=0x1FFF, _) if is_group && sub == 0 => return not(NoSetting),
        (..=0x1FFF, _) => return communication(index, sub),
        // The network variables of CiA 302.
        (0xA000..=0xAFFF, _) => Defined::Foreign,
        (0x67FF, _) => not(NoSetting),
        (0x6000..=0x67FE, Some(401)) => io(index, is_group),
        (0x6000..=0x67FE, Some(402)) => drive(index, sub),
        (0x6000..=0x67FE, Some(406)) => encoder(index),
        // A file with a few entries and no profile may be a drive's all the same.
        (0x6000..=0x67FE, None) => match drive(index, sub) {
            // A drive's motor data, and an I/O module's analogue outputs.
            _ if index == 0x6410 => Defined::Foreign,
            SETTING => Defined::LikelySetting,
            other => other,
        },
        _ => Defined::No,
    };
    match defined {
        // The profiles' counts are constants, whatever access a file gives them.
        Defined::As(_) if sub == 0 && count_of(object).is_some() => not(NoSetting),
        other => other,
    }
}

/// CiA 301 and CiA 302.
fn communication(index: u16, sub: u8) -> Defined {
    match (index, sub) {
        // Reserved; a device must refuse it.
        (0x1400..=0x15FF | 0x1800..=0x19FF, 4) => not(NoSetting),
        (0x1005..=0x1007 | 0x100C | 0x100D | 0x1012 | 0x1014..=0x1017 | 0x1019, _)
        | (0x1028 | 0x1029 | 0x1201..=0x12FF | 0x1400..=0x1BFF, _)
        | (0x1F80 | 0x1F81 | 0x1F84..=0x1F89, _) => SETTING,
        (0x1003 | 0x1010 | 0x1011 | 0x1023..=0x1026, _)
        | (0x1F25 | 0x1F50 | 0x1F51 | 0x1F82 | 0x1F83, _) => not(Command),
        (0x1013, _) => not(SetPoint),
        (0x100B, _) => not(NodeId),
        (..=0x1022 | 0x1200, _) => not(NoSetting),
        _ => Defined::Foreign,
    }
}

/// CiA 401.
fn io(index: u16, is_group: bool) -> Defined {
    match index {
        0x6200 | 0x6220..=0x6227 | 0x6300 | 0x6320 | 0x6410..=0x6414 => not(SetPoint),
        0x6005 | 0x6423 => SETTING,
        // All the rest are arrays. A single value is another profile's, under a wrong 1000h.
        _ if !is_group => Defined::No,
        0x6000 | 0x6020..=0x6027 | 0x6100 | 0x6120 | 0x6400..=0x6404 | 0x6422 => not(NoSetting),
        // Polarities, filters and interrupt masks of the digital inputs.
        0x6002 | 0x6003 | 0x6006..=0x6008 | 0x6030..=0x603F => SETTING,
        0x6050..=0x6057 | 0x6060..=0x6067 | 0x6070..=0x6077 => SETTING,
        0x6102 | 0x6103 | 0x6106..=0x6108 | 0x6122 | 0x6123 | 0x6126..=0x6128 => SETTING,
        // Polarities, error modes, error values and masks of the digital outputs.
        0x6202 | 0x6206..=0x6208 | 0x6302 | 0x6306..=0x6308 | 0x6322 | 0x6326..=0x6328 => SETTING,
        0x6240..=0x6247 | 0x6250..=0x6257 | 0x6260..=0x6267 | 0x6270..=0x6277 => SETTING,
        // Interrupts, scaling and error values of the analogue channels.
        0x6421 | 0x6424..=0x6432 | 0x6441..=0x6447 | 0x6450 => SETTING,
        _ => Defined::No,
    }
}

/// CiA 402.
fn drive(index: u16, sub: u8) -> Defined {
    match (index, sub) {
        (0x6040 | 0x6060 | 0x60B8, _) | (0x60C4, 4 | 6) => not(Command),
        (0x6042 | 0x6052 | 0x6071 | 0x607A | 0x60B0..=0x60B2 | 0x60C1 | 0x60EA | 0x60FF, _)
        | (0x60FE, ..=1) => not(SetPoint),
        // Actual and demand values, which some vendors make writable in order to set them.
        (0x603F | 0x6041 | 0x6043..=0x6045 | 0x6053..=0x6055 | 0x6061..=0x6064, _)
        | (0x6069 | 0x606B | 0x606C | 0x6074 | 0x6077..=0x6079 | 0x60B9..=0x60BD, _)
        | (0x60D1..=0x60D9 | 0x60E3..=0x60E5 | 0x60F4 | 0x60FA | 0x60FC | 0x60FD, _)
        | (0x6502, _) => not(NoSetting),
        (0x6007 | 0x6046..=0x6051 | 0x6056..=0x605E | 0x6065..=0x6068 | 0x606A, _)
        | (0x606D..=0x6070 | 0x6072 | 0x6073 | 0x6075 | 0x6076 | 0x607B..=0x609A, _)
        | (0x60A2..=0x60A4 | 0x60A8..=0x60AB | 0x60C0 | 0x60C2..=0x60C6 | 0x60D0 | 0x60DA, _)
        | (0x60E0 | 0x60E1 | 0x60E6..=0x60E9 | 0x60EB..=0x60EF | 0x60F2 | 0x60F8, _)
        | (0x60FE, 2)
        | (0x6402..=0x6407 | 0x6503..=0x6505, 0) => SETTING,
        // Controller gains, motor data and drive data, each laid out by the vendor.
        (0x60F6 | 0x60F7 | 0x60F9 | 0x60FB | 0x6410 | 0x6510, _) => Defined::LikelySetting,
        _ => Defined::No,
    }
}

/// CiA 406.
fn encoder(index: u16) -> Defined {
    match index {
        // A preset takes the place where the shaft stands now for that position.
        0x6003 | 0x6009 | 0x6010 => not(Command),
        0x6004 | 0x6008 | 0x600A..=0x600C | 0x6020 | 0x6030 | 0x6040 | 0x6050 => not(NoSetting),
        0x6300 | 0x6400 | 0x6500..=0x650F => not(NoSetting),
        0x6000..=0x6002 | 0x6005 | 0x6200 | 0x6301 | 0x6302 | 0x6401 | 0x6402 => SETTING,
        0x6310..=0x6317 | 0x6320..=0x6327 | 0x6330..=0x6337 => SETTING,
        _ => Defined::No,
    }
}
