var freq = \freq.kr(331.5);
[
	SawAA.ar(440), SawAA.ar(freq), PulseAA.ar(440), PulseAA.ar(freq, 0.2), PulseAA.ar(110, 1.3),
	LFSawAA.ar(freq, 0.7), LFSawAA.ar(-440), LFPulseAA.ar(freq, 0.3, 0.25), LFTriAA.ar(freq, 2.6),
	VarSawAA.ar(freq, 0.4, 0.1), SyncSawAA.ar(freq, 900), SyncSawAA.ar(100, 237),
	BlipAA.ar(freq, 10), BlipAA.ar(440)
]
