// Run by sc_live.rs, which sets ~classes. Any bad sample or leak shows in the log.
var server = Server.default, started = 0, bus, heard;
var make = { |class, freq, phase = 0|
	if(class.name.asString.endsWith("AA")) { class.ar(SinOsc.ar(freq, phase, 4)) } { class.ar(freq: freq, phase: phase) }
};

bus = Bus.control(server, 2);
SynthDef(\monitor, {
	var out = In.ar(0);
	Out.kr(bus, A2K.kr([Peak.ar(out), PulseCount.ar(CheckBadValues.ar(out, post: 0))]))
}).add;
~classes.do { |class|
	SynthDef(class.name, { |freq = 440| Out.ar(0, make.(class, freq) * 0.01) }).add
};
server.sync;
Synth.after(server.defaultGroup, \monitor);

Ndef(\live).fadeTime_(0.01).play(0, 1);
180.do { |turn|
	Ndef(\live, { make.(~classes.wrapAt(turn), SinOsc.ar(turn + 1, 0, turn * 500), LFNoise0.kr(50)).asArray[0] * 0.1 });
	0.03.wait;
};

OSCFunc({ started = started + 1 }, '/n_go', argTemplate: [nil, nil, nil, nil, 0]);
200.do { |batch|
	var group = Group(server);
	server.makeBundle(nil, { 50.do { |voice| Synth(~classes.wrapAt(batch + voice).name, [freq: 50 * (voice + 1)], group) } });
	server.sync;
	0.02.wait;
	group.free;
	server.sync;
};
Ndef(\live).clear;
0.1.wait;
server.sync;

heard = bus.getnSynchronous(2);
"synths % bad samples % peak %\n".postf(started.min(10000), heard[1].asInteger, heard[0]);
