//! Generated modules in a `no_std` crate. That they build, pass clippy and rustdoc and hold no
//! doctest is itself a test.

#![no_std]
#![deny(warnings)]

canopen_runtime::include_device!(pump);
canopen_runtime::include_device!(old_pump);
canopen_runtime::include_device!(every_type);
canopen_runtime::include_device!(hostile_text);
canopen_runtime::include_device!(odd_drive);
canopen_runtime::include_device!(plain_drive);
canopen_runtime::include_device!(twin_drive);
canopen_runtime::include_device!(inverter);
canopen_runtime::include_device!(io_module);
canopen_runtime::include_device!(bare_encoder);
canopen_runtime::include_machine!(rig);

/// The same code where nothing uses it, with none of the macro's attributes.
mod unused {
    mod pump {
        include!(concat!(env!("OUT_DIR"), "/pump.rs"));
    }

    mod rig {
        include!(concat!(env!("OUT_DIR"), "/rig.rs"));
    }

    mod hostile_text {
        include!(concat!(env!("OUT_DIR"), "/hostile_text.rs"));
    }
}
