//! The enums and flags that the standards define.

/// Calls `$consumer!` with each enum and flag type.
///
/// A flag type lists its flags by bit, then its fields of several bits: the mask, the getter,
/// the setter and the enum.
#[doc(hidden)]
#[macro_export]
macro_rules! standard_values {
    ($consumer:ident) => {
        $consumer! {
            enums {
                /// The NMT state that a node enters on an error (1029h).
                ErrorBehavior: u8 { 0 PreOperational, 1 NoChange, 2 Stopped }
                /// What an analog output does on an error (6443h of CiA 401).
                AnalogErrorMode: u8 { 0 Keep, 1 ErrorValue }
                /// What a drive does when it loses the bus (6007h).
                AbortConnectionOption: i16 { 0 NoAction, 1 Fault, 2 DisableVoltage, 3 QuickStop }
                /// How a quick stop brakes, and whether the drive stays in Quick Stop Active (605Ah).
                QuickStopOption: i16 {
                    0 DisableDrive, 1 SlowDownRamp, 2 QuickStopRamp, 3 CurrentLimit, 4 VoltageLimit,
                    5 SlowDownRampAndStay, 6 QuickStopRampAndStay, 7 CurrentLimitAndStay,
                    8 VoltageLimitAndStay
                }
                /// How a drive stops when it leaves Operation Enabled (605Bh and 605Ch).
                DisableOption: i16 { 0 DisableDrive, 1 SlowDownRamp }
                /// How the halt bit brakes (605Dh).
                HaltOption: i16 { 1 SlowDownRamp, 2 QuickStopRamp, 3 CurrentLimit, 4 VoltageLimit }
                /// How a drive stops on a fault (605Eh).
                FaultReactionOption: i16 {
                    0 DisableDrive, 1 SlowDownRamp, 2 QuickStopRamp, 3 CurrentLimit, 4 VoltageLimit
                }
                /// Where a drive measures its velocity (606Ah).
                SensorSelection: i16 { 0 PositionEncoder, 1 VelocityEncoder }
                /// The shape of the velocity ramps (6086h).
                MotionProfileType: i16 { 0 Linear, 1 SinSquared, 2 JerkFree, 3 JerkLimited }
                /// The shape of the torque ramp (6088h).
                TorqueProfileType: i16 { 0 Linear, 1 SinSquared }
                /// What triggers a touch probe, a field of 60B8h.
                TouchProbeTrigger: u8 { 0 Input, 1 ZeroPulse, 2 TouchProbeSource }
                /// How the points of interpolated position mode are buffered (60C4h:03).
                BufferOrganization: u8 { 0 Fifo, 1 Ring }
                /// Where a relative move counts from, a field of 60F2h.
                RelativeTo: u8 { 0 LastTarget, 1 PositionDemand, 2 ActualPosition }
                /// Which way a rotary axis turns to its target, a field of 60F2h.
                RotaryDirection: u8 { 0 AsLinear, 1 NegativeOnly, 2 PositiveOnly, 3 ShortestWay }
                /// The kind of motor (6402h).
                MotorType: u16 {
                    0 NonStandard, 1 PhaseModulatedDc, 2 FrequencyControlledDc, 3 PmSynchronous,
                    4 FcSynchronous, 5 SwitchedReluctance, 6 WoundRotorInduction,
                    7 SquirrelCageInduction, 8 Stepper, 9 MicroStepStepper,
                    10 SinusoidalPmBrushless, 11 TrapezoidalPmBrushless,
                    12 AcSynchronousReluctance, 13 DcCommutatorPm, 14 DcCommutatorSeries,
                    15 DcCommutatorShunt, 16 DcCommutatorCompound
                }
            }
            flags {
                /// The kinds of error that are present (1001h).
                ErrorRegister: u8 {
                    0 GENERIC, 1 CURRENT, 2 VOLTAGE, 3 TEMPERATURE, 4 COMMUNICATION,
                    5 DEVICE_PROFILE, 7 MANUFACTURER;
                }
                /// Which changes of an analog input are an event (6421h of CiA 401).
                AnalogTrigger: u8 {
                    0 UPPER_LIMIT, 1 LOWER_LIMIT, 2 DELTA, 3 NEGATIVE_DELTA, 4 POSITIVE_DELTA;
                }
                /// Which signs a drive reverses (607Eh).
                Polarity: u8 { 6 VELOCITY_REVERSED, 7 POSITION_REVERSED; }
                /// How the touch probes are armed (60B8h).
                TouchProbeFunction: u16 {
                    0 PROBE_1_ENABLE, 1 PROBE_1_CONTINUOUS, 4 PROBE_1_POSITIVE_EDGE,
                    5 PROBE_1_NEGATIVE_EDGE, 8 PROBE_2_ENABLE, 9 PROBE_2_CONTINUOUS,
                    12 PROBE_2_POSITIVE_EDGE, 13 PROBE_2_NEGATIVE_EDGE;
                    0x000C probe_1_trigger with_probe_1_trigger: TouchProbeTrigger,
                    0x0C00 probe_2_trigger with_probe_2_trigger: TouchProbeTrigger
                }
                /// What the touch probes have caught (60B9h).
                TouchProbeStatus: u16 {
                    0 PROBE_1_ENABLED, 1 PROBE_1_POSITIVE_EDGE_STORED,
                    2 PROBE_1_NEGATIVE_EDGE_STORED, 8 PROBE_2_ENABLED,
                    9 PROBE_2_POSITIVE_EDGE_STORED, 10 PROBE_2_NEGATIVE_EDGE_STORED;
                }
                /// Details of how profile position mode moves (60F2h).
                PositioningOption: u16 {
                    ;
                    0x0003 relative_to with_relative_to: RelativeTo,
                    0x00C0 rotary_direction with_rotary_direction: RotaryDirection
                }
                /// The inputs of a drive (60FDh). Bits 16 to 31 are the vendor's.
                DigitalInputs: u32 {
                    0 NEGATIVE_LIMIT_SWITCH, 1 POSITIVE_LIMIT_SWITCH, 2 HOME_SWITCH, 3 INTERLOCK;
                }
                /// The modes that a drive has (6502h). Bits 16 to 31 are the vendor's.
                SupportedDriveModes: u32 {
                    0 PP, 1 VL, 2 PV, 3 PT, 5 HM, 6 IP, 7 CSP, 8 CSV, 9 CST, 10 CSTCA;
                }
                /// How an encoder counts (6000h and 6500h of CiA 406).
                EncoderOperation: u16 { 0 COUNTERCLOCKWISE, 1 DIAGNOSTICS, 2 SCALING, 3 REVERSED; }
                /// Where an encoder's position is against a work area (6400h of CiA 406).
                WorkAreaState: u8 { 0 OUT_OF_RANGE, 1 OVERFLOW, 2 UNDERFLOW; }
                /// Faults that can make an encoder's position wrong (6503h and 6504h of CiA 406).
                EncoderAlarms: u16 { 0 POSITION_ERROR, 1 DIAGNOSTICS_ERROR; }
                /// Tolerances that an encoder has passed (6505h and 6506h of CiA 406).
                EncoderWarnings: u16 {
                    0 FREQUENCY, 1 LIGHT_RESERVE, 2 WATCHDOG, 3 OPERATING_TIME, 4 BATTERY,
                    5 REFERENCE_POINT;
                }
            }
        }
    };
}
