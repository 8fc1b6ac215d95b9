// Stand-ins for the built-in oscillators: each is its built-in, a few samples later, without the aliasing.
// SPDX-License-Identifier: GPL-3.0-or-later

FoldlessDropIn : UGen {
	*new1 { |rate ... args|
		FoldlessUGen.warnOfDemand(this, args);
		args = args.collect { |input| if(input.isUGen and: { input.rate == \demand }, 0, input) };
		// As an LFO, a gate or a clock, nothing of a built-in is heard as aliasing.
		if(rate == \control) { ^this.name.asString.drop(-2).asSymbol.asClass.kr(*args) };
		^this.prMake(*args)
	}
	// For a built-in that takes only the first sample of each block.
	*prOnceABlock { |input|
		^if(input.rate == \audio) { A2K.kr(input) } { input }
	}
	// Saw and Pulse keep a falling pitch for one more block whenever more harmonics come to fit under
	// Nyquist. Under fast modulation that makes them sharp.
	*prLingering { |pitch|
		if(pitch.rate == \scalar) { ^pitch };
		^Select.kr(Slope.kr((SampleRate.ir / 2).div(pitch)), [pitch, Delay1.kr(pitch)])
	}
	// At scalar rate, so that what follows from it costs nothing either.
	*prFirst { |input|
		^if(input.rate == \scalar) { input } { DC.multiNew('scalar', input) }
	}
	// The phase that makes up for the latency at the first pitch, and for the samples
	// that the built-in starts early by. If it followed freq, it would be phase modulation.
	*prLead { |freq, early = 0, latency = 7.2|
		^if(freq.rate == \audio) { 0 } { this.prFirst(freq) * (SampleDur.ir * (latency + early)) }
	}
	// Before 3.14, LFSaw, LFPulse, LFTri and SinOscFB spend their first sample on starting.
	*prSpent { ^Main.versionAtLeast(3, 14).not.asInteger }
}

// A MulAdd that tells range and unipolar that it runs from 0 to 1.
FoldlessUnipolar : PureUGen {
	*new { |signal| ^this.multiNew(signal.rate, signal, 0.5, 0.5) }
	name { ^"MulAdd" }
	signalRange { ^\unipolar }
}

// The same of a MinBlepSquare, as one UGen. The plugin knows it by its special index.
FoldlessPulse : MinBlepSquare {
	name { ^"MinBlepSquare" }
	specialIndex { ^1 }
	signalRange { ^\unipolar }
}

SawAA : FoldlessDropIn {
	*ar { |freq = 440, mul = 1, add = 0|
		^this.multiNew('audio', freq).madd(mul, add)
	}
	*kr { |freq = 440, mul = 1, add = 0|
		^this.multiNew('control', freq).madd(mul, add)
	}
	*prMake { |freq|
		// Saw falls whichever way it runs. It integrates with a leak, which takes out DC and a little
		// bass, and it starts at 0.54.
		var pitch = this.prLingering(this.prOnceABlock(freq).abs);
		var saw = MinBlepSaw.ar(pitch, this.prLead(pitch, 0.5), 0, -0.5, 0.04);
		^FOS.ar(saw, 0.999, -0.999, 0.999)
	}
}

PulseAA : FoldlessDropIn {
	*ar { |freq = 440, width = 0.5, mul = 1, add = 0|
		^this.multiNew('audio', freq, width).madd(mul, add)
	}
	*kr { |freq = 440, width = 0.5, mul = 1, add = 0|
		^this.multiNew('control', freq, width).madd(mul, add)
	}
	*prMake { |freq, width|
		// Pulse is two of Saw's waves a width apart, so its width wraps as a phase does. Running
		// backwards, it meets them in the other order.
		var pitch = this.prOnceABlock(freq), lead = this.prLead(pitch.abs, 0.5), pulse;
		width = this.prOnceABlock(width) * (pitch + 1e-30).sign;
		pitch = this.prLingering(pitch.abs);
		pulse = MinBlepSaw.ar(pitch, lead + width) - MinBlepSaw.ar(pitch, lead);
		^FOS.ar(pulse, 0.4995, -0.4995, 0.999)
	}
}

LFSawAA : FoldlessDropIn {
	*ar { |freq = 440, iphase = 0, mul = 1, add = 0|
		^this.multiNew('audio', freq, iphase).madd(mul, add)
	}
	*kr { |freq = 440, iphase = 0, mul = 1, add = 0|
		^this.multiNew('control', freq, iphase).madd(mul, add)
	}
	*prMake { |freq, iphase|
		^MinBlepSaw.ar(freq, this.prFirst(iphase) / 2 + 0.5 + this.prLead(freq, this.prSpent))
	}
}

LFPulseAA : FoldlessDropIn {
	*ar { |freq = 440, iphase = 0, width = 0.5, mul = 1, add = 0|
		^this.multiNew('audio', freq, iphase, width).madd(mul, add)
	}
	*kr { |freq = 440, iphase = 0, width = 0.5, mul = 1, add = 0|
		^this.multiNew('control', freq, iphase, width).madd(mul, add)
	}
	*prMake { |freq, iphase, width|
		^FoldlessPulse.ar(freq, this.prFirst(iphase) + this.prLead(freq, this.prSpent), width)
	}
}

LFTriAA : FoldlessDropIn {
	*ar { |freq = 440, iphase = 0, mul = 1, add = 0|
		^this.multiNew('audio', freq, iphase).madd(mul, add)
	}
	*kr { |freq = 440, iphase = 0, mul = 1, add = 0|
		^this.multiNew('control', freq, iphase).madd(mul, add)
	}
	*prMake { |freq, iphase|
		^MinBlepTri.ar(freq, this.prFirst(iphase) / 4 + 0.25 + this.prLead(freq, this.prSpent))
	}
}

VarSawAA : FoldlessDropIn {
	*ar { |freq = 440, iphase = 0, width = 0.5, mul = 1, add = 0|
		^this.multiNew('audio', freq, iphase, width).madd(mul, add)
	}
	*kr { |freq = 440, iphase = 0, width = 0.5, mul = 1, add = 0|
		^this.multiNew('control', freq, iphase, width).madd(mul, add)
	}
	*prMake { |freq, iphase, width|
		^MinBlepTri.ar(freq, this.prFirst(iphase) + this.prLead(freq), width)
	}
}

SyncSawAA : FoldlessDropIn {
	*ar { |syncFreq = 440, sawFreq = 440, mul = 1, add = 0|
		^this.multiNew('audio', syncFreq, sawFreq).madd(mul, add)
	}
	*kr { |syncFreq = 440, sawFreq = 440, mul = 1, add = 0|
		^this.multiNew('control', syncFreq, sawFreq).madd(mul, add)
	}
	*prMake { |syncFreq, sawFreq|
		// Both of SyncSaw's phases start half a cycle on, and a sample early. It has no answer to a master
		// that runs backwards: that one starts both at the start of their cycles.
		var forwards = if(syncFreq.rate == \audio) { 1 } { (this.prFirst(syncFreq).sign + 1).min(1) };
		var start = (0.5 + this.prLead(sawFreq, 1)) * forwards;
		^MinBlepSyncSaw.ar(sawFreq, syncFreq, start, this.prLead(syncFreq) - (0.5 * forwards))
	}
}

BlipAA : FoldlessDropIn {
	*ar { |freq = 440, numharm = 200, mul = 1, add = 0|
		^this.multiNew('audio', freq, numharm).madd(mul, add)
	}
	*kr { |freq = 440, numharm = 200, mul = 1, add = 0|
		^this.multiNew('control', freq, numharm).madd(mul, add)
	}
	*prMake { |freq, numharm|
		var pitch = this.prOnceABlock(freq).abs.max(0.001);
		var wanted = this.prOnceABlock(numharm).floor, fitting = (SampleRate.ir / 2).div(pitch);
		// Blip keeps a falling pitch for one more block whenever not all its harmonics fit.
		if(pitch.rate != \scalar) { pitch = pitch.max(Delay1.kr(pitch) * (wanted > fitting)) };
		^BlitBuzz.ar(pitch, 0, wanted.min(fitting))
	}
}

SinOscFBAA : FoldlessDropIn {
	*ar { |freq = 440, feedback = 0, mul = 1, add = 0|
		^this.multiNew('audio', freq, feedback).madd(mul, add)
	}
	*kr { |freq = 440, feedback = 0, mul = 1, add = 0|
		^this.multiNew('control', freq, feedback).madd(mul, add)
	}
	*prMake { |freq, feedback|
		var pitch = this.prOnceABlock(freq);
		^FeedbackSine.ar(pitch, this.prLead(pitch, this.prSpent, 6), this.prOnceABlock(feedback))
	}
}

PMOscAA : FoldlessDropIn {
	*ar { |carfreq, modfreq, pmindex = 0, modphase = 0, mul = 1, add = 0|
		^this.multiNew('audio', carfreq, modfreq, pmindex, modphase).madd(mul, add)
	}
	*kr { |carfreq, modfreq, pmindex = 0, modphase = 0, mul = 1, add = 0|
		^this.multiNew('control', carfreq, modfreq, pmindex, modphase).madd(mul, add)
	}
	*prMake { |carfreq, modfreq, pmindex, modphase|
		// Both sines are equally late, which keeps the tone.
		^FeedbackSine.ar(carfreq, SinOsc.ar(modfreq, modphase, pmindex / 2pi))
	}
}
