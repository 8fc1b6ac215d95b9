// Five instruments for Pbind. The guide "Live coding with Foldless" shows them at work.
// Each takes freq, amp, pan, out and gate, and the controls named above it.
(
var output = { |signal, envelope|
	var level = EnvGen.kr(envelope, \gate.kr(1), doneAction: Done.freeSelf) * \amp.kr(0.1);
	Out.ar(\out.kr(0), Balance2.ar(signal.asArray.first, signal.asArray.last, \pan.kr(0), level))
};

// sweep: the slave's pitch at the start of a note, as a multiple of freq.
SynthDef(\foldlessSyncLead, { |freq = 220, sweep = 6|
	var ratio = EnvGen.kr(Env([sweep, 1.5], [0.4], \exp));
	var master = SinOsc.ar(freq * [0.999, 1.001]);
	output.(LeakDC.ar(MinBlepSaw.ar(freq * ratio, sync: master)), Env.adsr(0.005, 0.2, 0.7, 0.2))
}).add;

// rate: how fast the width moves, in Hz.
SynthDef(\foldlessPwmPad, { |freq = 220, rate = 0.4|
	var width = SinOsc.kr(rate * [1, 1.3], [Rand(0, 2pi), Rand(0, 2pi)]).range(0.1, 0.9);
	var pulses = MinBlepSquare.ar(freq * [0.998, 1.002], width: width);
	output.(LPF.ar(LeakDC.ar(pulses), 4000), Env.asr(0.6, 1, 1.5))
}).add;

// depth: the swing in pitch at the start of a note, as a multiple of freq. Past 1 it runs backwards.
SynthDef(\foldlessFmBass, { |freq = 55, depth = 7|
	var swing = EnvGen.kr(Env([depth, 0.5], [0.25], -4));
	var triangle = MinBlepTri.ar(freq * SinOsc.ar(freq, 0, swing, 1));
	output.(LeakDC.ar(triangle), Env.adsr(0.003, 0.2, 0.6, 0.08))
}).add;

// cutoff: where the filter opens to, in Hz. res: its resonance, 0..1.
SynthDef(\foldlessAnalogBass, { |freq = 55, cutoff = 2500, res = 0.7|
	var corner = EnvGen.kr(Env([cutoff, freq * 3], [0.2], \exp));
	output.(AnalogSaw.ar(freq, cutoff: corner, res: res), Env.adsr(0.003, 0.2, 0.7, 0.05))
}).add;

// detune: the spread either way, in semitones.
SynthDef(\foldlessSawStack, { |freq = 220, detune = 0.2|
	output.(MinBlepSuperSaw.ar(freq, detune: detune * 100, blend: 1, mul: 0.7), Env.adsr(0.02, 0.3, 0.7, 0.4))
}).add;
)
