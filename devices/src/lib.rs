//! Typed CANopen bindings for Zimmer ACS, Trinamic TMCM-1240, Leadshine iSV2-CAN and esitron esiMot.
