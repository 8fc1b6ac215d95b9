// What the Foldless oscillators share.
// SPDX-License-Identifier: GPL-3.0-or-later

FoldlessUGen : PureUGen {
	// Nothing pulls a demand-rate input, so it would silently read as 0.
	*warnOfDemand { |class, inputs|
		var names = class.class.findMethod(\ar).argNames;
		inputs.do { |input, index|
			if(input.isUGen and: { input.rate == \demand }) {
				"%: % is at demand rate, and reads as 0. Wrap it in Demand or Duty."
					.format(class.name, names[index + 1]).warn
			}
		}
	}
	checkInputs {
		FoldlessUGen.warnOfDemand(this.class, inputs);
		^super.checkInputs
	}
}
