// The usual supersaw.
SevenLFSaws {
	*ar { |freq|
		var ratios = (#[-1, -0.572, -0.177, 0, 0.181, 0.565, 0.977] * 0.25).midiratio;
		var stack = { |centre| Splay.ar(LFSaw.ar(centre * ratios, (0..6) * 0.618 % 1 * 2)) };
		^if(freq.isArray) { freq.collect(stack) } { stack.(freq) }
	}
}

// Osc on a saw of 1023 partials.
OscSaw {
	*ar { |freq, phase = 0|
		var saw = Signal.sineFill(2048, -1 / (1..1023));
		^Osc.ar(LocalBuf.newFrom(saw.asWavetable), freq, phase * 2pi)
	}
}

// The built-in curves, as classes.
PlainTanh { *ar { |in| ^in.tanh } }
PlainDistort { *ar { |in| ^in.distort } }
PlainSoftclip { *ar { |in| ^in.softclip } }
