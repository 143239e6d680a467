//! The words by which vendors name their entries.
//!
//! A word that ends in `*` stands for all that begin so, and one that begins with `*` for all that
//! end so. A phrase is looked for in the name with its spaces taken out.

use std::sync::OnceLock;

/// A list with spaces between its words.
pub(super) struct Words {
    text: &'static str,
    /// The whole words in order, and those with a `*`.
    split: OnceLock<(Vec<&'static str>, Vec<&'static str>)>,
}

impl Words {
    const fn new(text: &'static str) -> Self {
        let split = OnceLock::new();
        Self { text, split }
    }

    fn split(&self) -> &(Vec<&'static str>, Vec<&'static str>) {
        self.split.get_or_init(|| {
            let mut words: Vec<_> = self.text.split(' ').collect();
            words.sort_unstable();
            words.into_iter().partition(|word| !word.contains('*'))
        })
    }

    pub(super) fn has(&self, word: &str) -> bool {
        let (whole, parts) = self.split();
        whole.binary_search(&word).is_ok()
            || parts.iter().any(|part| match part.strip_prefix('*') {
                Some(end) => word.ends_with(end),
                None => word.starts_with(&part[..part.len() - 1]),
            })
    }

    /// Whether one of these phrases is part of `text`.
    pub(super) fn is_in(&self, text: &str) -> bool {
        self.split().0.iter().any(|phrase| text.contains(phrase))
    }
}

pub(super) static NODE_ID_PHRASES: Words = Words::new(
    "axisaddr axisid busaddr busid canaddr canid canopenid deviceaddr deviceid driveaddr driveid \
    knotennummer moduleaddr moduleid nodeaddr nodeid nodeno nodenum nodenumber slaveaddr slaveid \
    stationaddr stationid stationnumber",
);

pub(super) static BIT_RATE_PHRASES: Words = Words::new(
    "bandrate baud bitrate bittiming busrate busspeed canrate canspeed commspeed \
    communicationrate communicationspeed kbps parity",
);

/// What belongs to one unit.
pub(super) static UNIT_PHRASES: Words = Words::new(
    "abgleich adccurrent adcgain adcoffset adcsense calib dnsserver factory gatewayaddr \
    hardwareconf hardwarever hwident hwrev hwver ipaddr ipport kalib macaddr offsettrim \
    partnumber production serialn seriennummer sourceaddr subnet zerooffset",
);

/// Actions and keys that no other word makes harmless.
pub(super) static COMMAND_PHRASES: Words = Words::new(
    "autotun bootload bootmode burnin controlword ctrlword download eeprom firmware forcemask \
    forceout interpreter memoryaddr passcode passwor readwrite selftun simulat steuerwort unlock \
    upgrade",
);

/// Live values and streamed targets that no other word makes harmless.
pub(super) static LIVE_PHRASES: Words = Words::new(
    "diagnostics epoch feedbackvalue hourcounter hourmeter hourscounter interpolationdata interpolationrecord \
    isactive loopinput operatingtime operationtime performance runtime statistic statusword \
    systemclock systemtime timestamp",
);

/// The parts of a clock, when a name is nothing else.
pub(super) static CALENDAR: Words = Words::new("date day hour minute month second weekday year");

/// Words that no other makes harmless, wherever they stand.
pub(super) static COMMAND: Words = Words::new(
    "checksum debug* erase exec execute flash last peek poke reboot tare teach* test testing \
    tests uptime",
);

/// Verbs that make a command of a name which begins with them.
pub(super) static VERB: Words = Words::new(
    "apply begin clear clr cmd go init initialise initialize read reset restart restore save send \
    set store write",
);

/// Verbs that make a command of a name wherever they stand, unless it ends in a word of
/// [`DECISIVE`].
pub(super) static INNER_VERB: Words = Words::new("clear clr reset restart restore save store");

/// What `set` is a noun after.
pub(super) static SET_OF: Words = Words::new("control data filter gain motor param*");

/// Nouns that make a command of a name which ends in them.
pub(super) static COMMAND_HEAD: Words = Words::new(
    "befehl clear cmd command commands kommando request reset restart restore save store",
);

/// Nouns that make a set-point or a live value of a name which ends in them.
pub(super) static SET_POINT_HEAD: Words = Words::new(
    "actual counter demand desired flag istwert preset result setpoint sollwert state status target",
);

/// What says nothing at the end of a name.
pub(super) static FILLER: Words =
    Words::new("axis bit bits byte ch channel data h reg register val value values word");

/// Words for choosing or bounding something, which is not to give it.
pub(super) static CHOICE: Words = Words::new("max maximal maximum min minimal minimum source src");

/// Words of a parameter that outweigh [`ACTIVE`]: an output's polarity is no output.
pub(super) static DECISIVE: Words = Words::new(
    "assign* bandwidth behavio* cfg coef* config configs configuration* cutoff deadband deadzone \
    debounce *delay delays denominator divider divisor *factor factors *faktor fenster *filter \
    filtering filters function functions funktion *gain gains *grenze hysteres* inversion invert* \
    kd kff ki konfig* kp kr *length lim *limit limitation limits map mapping *mask max maxi* min \
    minim* multiplier numerator option options polarit* range ratio resistance resolution routing \
    scal* settings source src thres thresh *threshold thresholds *time *timeout tolerance type \
    unit units verst* verz* *window *zeit zeit*",
);

/// Words of an action, a target or a live value.
pub(super) static ACTIVE: Words = Words::new(
    "access ack acknowledge act activate actual addr address aout ausgang boot buffer calc \
    calculated capture clear cmd command commanded commands counter demand* desired direct dout \
    estimated event external filtered force go goto halt id immediate inch internal jog* key \
    latched log logging macro manual measured memory message monitor move out output outputs \
    override pointer preset* program programmed raw ref reference register registers request* \
    reserve* reset restart restore save serial setpoint* soll* state status store sum target* \
    trace trigger tune variable variables write",
);

/// The same, as phrases.
pub(super) static ACTIVE_PHRASES: Words =
    Words::new("countof generalpurpose setpoint settingvalue setvalue");

/// Nouns that may stand for a word of command bits, when a name ends in them.
pub(super) static STEERING_HEAD: Words = Words::new("control ctrl");

/// Words of an action, or of a thing that is switched, when a name ends in them.
pub(super) static ACTIVE_HEAD: Words = Words::new(
    "buzzer count fan heater horn lamp led leds load off on pump relay release stop valve",
);

/// Words that switch something.
pub(super) static SWITCH: Words = Words::new("disable disabled enable enabled");

/// Words for a device as a whole, or for its power.
pub(super) static DEVICE: Words = Words::new(
    "amp amplifier bridge charger controller converter device drive driver global inverter main \
    master module motor node power servo stage supply system unit",
);

/// Nouns that may stand for a signal to a control loop, when a name ends in them.
pub(super) static FED_HEAD: Words = Words::new("feedforward ff forward input offset");

/// What has an offset that is set once.
pub(super) static ORIGIN: Words = Words::new("analog* commutation encoder home homing sensor");

/// Nouns for how fast something moves.
pub(super) static RATE: Words = Words::new("speed speeds velocities velocity");

/// Words of a parameter.
pub(super) static PARAMETER: Words = Words::new(
    "acc accel* action adjust* allow* antiwindup attenuation backlash band beschleunig* blank \
    blanking boost chopper circumference compensat* const constant* continuous correction curve \
    cutback damping dead deadtime dec decay decel* default depth deriv* detect* deviation \
    diameter differential dimension duration emf feedforward ff format friction fullstep \
    heartbeat holding idle inductance inertia inhibit integral integrator interval jerk kaff kc \
    kci kcp ke kpp kt kv kvff kvi kvp lead logic lowpass method microstep* name nominal notation \
    notch observer opcode overcurrent overload overspeed overtemp* overvoltage pairs peak period \
    pi pid pitch pole poles polpaar* precision priority profile proportional protect* protocol \
    ramp* rated reaction reduction regulator resistor sampl* saturation scheduling sensitivity \
    setting settl* setup slip* slope smooth* standby standstill stiffness stroke structure td ti \
    timing tn undervoltage warning watchdog weight width wiring",
);

/// The same, as phrases.
pub(super) static PARAMETER_PHRASES: Words = Words::new(
    "commutationoffset encoderoffset feedforward followingerror holdcurrent homeoffset \
    homeposition homingcurrent homingoffset homingspeed homingvelocity inputoffset motordirection \
    numberof perrev pulsenumber pwmfreq rotationdirection runcurrent startbit",
);

/// Words of a collection of parameters, which say little of each one in it.
pub(super) static COLLECTION: Words = Words::new("feature* flags param* properties");

/// Words that parameters have more often than commands do.
pub(super) static HINT: Words = Words::new(
    "alignment amplitude available bypass characteristic commutation counts cycle cycles defined \
    dir direction disabl* distance edge enabl* encoder events feedback* freq frequency gear* hall \
    halls high home homing increments level lines loop low lower mode modes modus negative \
    offset offsets percent* positive pull pulses rate revolution* select* sensor* shift sign size \
    step steps timer timers upper use used",
);

/// Words that tell only of the machine's motion, its power or its mode. A name with nothing else
/// in it may give any of those, whatever its default.
pub(super) static BARE: Words = Words::new(
    "a abs absolute amp amplifier analog angle axis b brake bridge ch channel control controller \
    current cycle d device digital dir direction disable disabled drive driver duty enable \
    enabled encoder freq frequency h hall home homing id iq led level load mode modes motion \
    motor of off offset on op operating operation pos position power pwm q rel relative relay rpm \
    run select sensor servo speed stage system torque val value vel velocity voltage work working",
);

/// What only numbers an entry, or stands for the value of its group.
pub(super) static PLACES: Words = Words::new(
    "axis ch channel entry index item no nr obj object p pa par param parameter pn pr reg sub \
    subindex val value",
);
