// Run by sc_live.rs. Each line that it posts is checked there.
var server = Server.default, table, other, turns = 0, player;
var shape = { |label, table| table.getShape { |frames, size| "%: % %\n".postf(label, frames, size) }; server.sync };
var outsideARoutine = { |function| var done = Condition(); SystemClock.sched(0, { function.value; done.unhang; nil }); done.hang };
var file = PathName.tmp +/+ "foldless-test-%.wav".format(thisProcess.pid);
SoundFile.new.headerFormat_("WAV").numChannels_(1).do { |out| out.openWrite(file); out.writeData(FloatArray.fill(600, 0.5)); out.close };

outsideARoutine.({
	FoldlessTable.fromPartials(server, [1], action: { "a freed table's action ran".postln }).free;
	other = Buffer.read(server, file, action: { |buffer| "read: %\n".postf(buffer.numFrames) });
});
server.sync;
0.2.wait;
other.query { |address, number, frames| "still: %\n".postf(frames) };
other.get(599, { |sample| "whole: %\n".postf(sample) });
shape.("not a table", FoldlessTable(server));

table = FoldlessTable.fromPartials(server, [1]);
table.fromFrames(0.25 ! 3000 ! 2).read(file);
shape.("the last call", table);
table.read(file).fromFrames(0.25 ! 3000 ! 2);
server.sync;
"size known: %\n".postf(table.numFrames > 6000);
shape.("in pieces", table);

table.read("/no/such/file.wav", action: { |table, worked| 0.wait; "missing: %\n".postf(worked) });
table.read(file, action: { |table, worked| "there: %\n".postf(worked) });

player = Pbind(\type, \rest, \dur, 0.01,
	\a, Pfunc { table.fromPartials([1, 0.5]); 0 },
	\b, Prout { 20.do { |turn| table.fromFrames(0.5 ! (turn + 2)); turns = turns + 1; 0.yield } }
).play;
300.do { if(turns < 20) { 0.1.wait } };
shape.("after % turns".format(turns), table);

table.fromFrames(Signal.sineFill(2048, [1]) ! 256);
shape.("large", table);
0.2.wait;
"files left: %\n".postf((PathName.tmp +/+ "foldless-%-*".format(thisProcess.pid)).pathMatch.size);
File.delete(file);
