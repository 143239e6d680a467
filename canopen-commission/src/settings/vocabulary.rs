//! The words by which vendors name their entries.
//!
//! A word that ends in `*` stands for all that begin so, and one that begins with `*` for all that
//! end so. A phrase is looked for in the name with its spaces taken out.

pub(super) const NODE_ID_PHRASES: &str = "axisaddr axisid busaddr busid canaddr canid canopenid \
    deviceaddr deviceid driveaddr driveid knotennummer moduleaddr moduleid nodeaddr nodeid nodeno \
    nodenum nodenumber slaveaddr slaveid stationaddr stationid stationnumber";

pub(super) const BIT_RATE_PHRASES: &str = "bandrate baud bitrate bittiming busrate busspeed \
    canrate canspeed commspeed communicationrate communicationspeed kbps parity";

/// What belongs to one unit.
pub(super) const UNIT_PHRASES: &str = "abgleich adccurrent adcgain adcoffset adcsense calib \
    dnsserver factory gatewayaddr hardwareconf hardwarever hwident hwrev hwver ipaddr ipport kalib \
    macaddr offsettrim partnumber production serialn seriennummer subnet zerooffset";

/// Actions and keys that no other word makes harmless.
pub(super) const COMMAND_PHRASES: &str = "autotun bootload bootmode burnin controlword ctrlword \
    download eeprom firmware forcemask forceout interpreter memoryaddr passcode passwor readwrite \
    selftun simulat steuerwort unlock upgrade";

/// Live values that no other word makes harmless.
pub(super) const LIVE_PHRASES: &str = "diagnostics epoch hourcounter hourmeter hourscounter \
    isactive operatingtime operationtime performance runtime statistic statusword systemclock \
    systemtime timestamp";

/// Words that no other makes harmless, wherever they stand.
pub(super) const COMMAND: &str = "checksum debug* erase exec execute flash last peek poke reboot \
    tare teach* test testing tests uptime";

/// Verbs that make a command of a name which begins with them.
pub(super) const VERB: &str = "apply begin clear clr cmd go init initialise initialize read reset \
    restart restore save send set store write";

/// Verbs that make a command of a name wherever they stand, unless it ends in a word of
/// [`DECISIVE`].
pub(super) const INNER_VERB: &str = "clear clr reset restart restore save store";

/// What `set` is a noun after.
pub(super) const SET_OF: &str = "control data filter gain motor param*";

/// Nouns that make a command of a name which ends in them.
pub(super) const COMMAND_HEAD: &str =
    "befehl clear cmd command commands kommando request reset restart restore save store";

/// Nouns that make a set-point or a live value of a name which ends in them.
pub(super) const SET_POINT_HEAD: &str =
    "actual counter demand desired flag istwert preset setpoint sollwert state status target";

/// What says nothing at the end of a name.
pub(super) const FILLER: &str =
    "axis bit bits byte ch channel data h reg register val value values word";

/// Words for choosing or bounding something, which is not to give it.
pub(super) const CHOICE: &str = "max maximal maximum min minimal minimum source src";

/// Words of a parameter that outweigh [`ACTIVE`]: an output's polarity is no output.
pub(super) const DECISIVE: &str = "assign* bandwidth behavio* cfg coef* config configs \
    configuration* cutoff deadband deadzone debounce *delay delays denominator divider divisor \
    *factor factors *faktor fenster *filter filtering filters function functions funktion *gain \
    gains *grenze hysteres* inversion invert* kd kff ki konfig* kp *length lim *limit limitation \
    limits mapping *mask max maxi* min minim* multiplier numerator option options polarit* range \
    ratio resolution routing scal* settings source src thres thresh *threshold thresholds *time \
    *timeout tolerance type unit units verst* verz* *window *zeit zeit*";

/// Words of an action, a target or a live value.
pub(super) const ACTIVE: &str = "access ack acknowledge act activate actual addr address aout \
    ausgang boot buffer calc calculated capture clear cmd command commanded commands counter \
    demand* desired direct dout estimated event external filtered force go goto halt id immediate \
    inch internal jog* key latched log logging macro manual measured memory message monitor move \
    out output outputs override pointer preset* program programmed raw ref reference register \
    registers request* reserve* reset restart restore save serial setpoint* soll* state status \
    store sum target* trace trigger tune variable variables write";

/// The same, as phrases.
pub(super) const ACTIVE_PHRASES: &str = "countof generalpurpose setpoint settingvalue setvalue";

/// Nouns that may stand for a word of command bits, when a name ends in them.
pub(super) const STEERING_HEAD: &str = "control ctrl";

/// Words of an action when a name ends in them.
pub(super) const ACTIVE_HEAD: &str = "count load off on release stop";

/// Words of a parameter.
pub(super) const PARAMETER: &str = "acc accel* action adjust* allow* antiwindup attenuation \
    backlash band beschleunig* blank blanking boost chopper circumference compensat* const \
    constant* continuous correction curve cutback damping dead deadtime dec decay decel* default \
    depth deriv* detect* deviation diameter differential dimension duration emf feedforward ff \
    format friction fullstep heartbeat holding idle inductance inertia inhibit integral integrator \
    interval jerk kaff kc kci kcp ke kpp kr kt kv kvff kvi kvp lead logic lowpass method \
    microstep* name nominal notation notch observer opcode overcurrent overload overspeed \
    overtemp* overvoltage pairs peak period pi pid pitch pole poles polpaar* precision priority \
    profile proportional protect* ramp* rated reaction reduction regulator resistance resistor \
    sampl* saturation scheduling sensitivity setting settl* setup slip* slope smooth* standby \
    standstill stiffness stroke structure td ti timing tn undervoltage warning watchdog weight \
    width wiring";

/// The same, as phrases.
pub(super) const PARAMETER_PHRASES: &str = "commutationoffset encoderoffset feedforward \
    followingerror holdcurrent homeoffset homeposition homingcurrent homingoffset homingspeed \
    homingvelocity inputoffset motordirection numberof perrev pulsenumber pwmfreq \
    rotationdirection runcurrent";

/// Words of a collection of parameters, which say little of each one in it.
pub(super) const COLLECTION: &str = "feature* flags param* properties";

/// Words that parameters have more often than commands do.
pub(super) const HINT: &str = "alignment amplitude available bypass characteristic commutation \
    counts cycle cycles defined dir direction disabl* distance edge enabl* encoder events \
    feedback* freq frequency gear* hall halls high home homing increments level lines loop low \
    lower map mode modes modus negative offset offsets percent* positive pull pulses rate \
    revolution* select* sensor* shift sign size step steps timer timers upper use used";

/// Words that tell only of the machine's motion, its power or its mode. A name with nothing else
/// in it may give any of those, whatever its default.
pub(super) const BARE: &str = "a abs absolute amp amplifier analog angle axis b brake bridge ch \
    channel control controller current cycle d device digital dir direction disable disabled drive \
    driver duty enable enabled encoder freq frequency h hall home homing id iq led level load mode \
    modes motion motor of off offset on op operating operation pos position power pwm q rel \
    relative relay rpm run select sensor servo speed stage system torque val value vel velocity \
    voltage work working";
