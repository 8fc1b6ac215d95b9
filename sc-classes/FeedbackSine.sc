// A sine that modulates its own phase.
// SPDX-License-Identifier: GPL-3.0-or-later

FeedbackSine : FoldlessUGen {
	*ar { |freq = 440, phase = 0, feedback = 0, mul = 1, add = 0|
		^this.multiNew('audio', freq, phase, feedback).madd(mul, add)
	}
	*kr { |freq = 440, phase = 0, feedback = 0, mul = 1, add = 0|
		^this.multiNew('control', freq, phase, feedback).madd(mul, add)
	}
}
