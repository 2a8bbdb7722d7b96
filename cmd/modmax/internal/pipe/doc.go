// Package pipe is how a front end, such as the Python package, talks to the program that it ships with. It is no
// public interface: it may change in any release, and [Version] then changes too.
//
// The front end starts "modmax --pipe" as its own child, and holds the child's standard input and output. That
// process serves one call after another. Standard error gets only the last words of a process that crashes.
//
// # Frames
//
// Each direction is a series of frames: a byte for the kind, the length of the content in 64 bits, and the
// content. Numbers have the byte order of the machine. Vertices count from 0.
//
// The first frame in each direction is V, with the JSON {"version": 1}. Neither side need wait for the other's.
//
// # A call
//
// The front end sends the inputs of a call, and then R. It begins no other call until it has read E.
//
//	C  an argument of the command line, as bytes. The operand "pipe:" stands for the graph or the next L
//	G  the heading of a graph, as JSON. Its arrays follow
//	A  an array of numbers, which belongs to the last heading
//	K  a number in 64 bits. After a graph it keeps that graph under the number, and otherwise it stands for it
//	Z  the number of a kept graph that is no longer needed
//	L  a partition: a label in 32 bits for each vertex. Among fixed vertices, -1 leaves one free
//	T  the task of the command "work", which a worker of an executor runs
//	R  runs the call. The content is its working directory, which only a process's first call may leave empty
//
// While the call runs, the front end may send the frames below. One that comes too late does nothing.
//
//	S  stops the work, as Ctrl-C does. The call still sends its best result, and E
//	D  the number of a task in 64 bits, and the worker's answer
//	F  the number of a task in 64 bits, and why it failed, as text
//
// The program sends these, and the front end must keep reading them until E:
//
//	O  a part of the command's standard output. For a result, that is the JSON report without its partition
//	X  a part of the command's standard error, which is the message of a call that failed
//	L  a partition. A sweep sends one for each piece
//	N  the names of the vertices, as a JSON list, unless the graph came through the pipe
//	W  a notice, as the JSON {"message": text}
//	P  progress, as the JSON {"share": 0 to 1, "line": text}
//	T  the number of a task in 64 bits, and the task, if the call has the flag --executor
//	E  the end of the call, as the JSON {"status": the command's exit status}
//
// # A graph
//
// The heading G has these fields, and three arrays follow it:
//
//	vertices   how many there are
//	rows       false if the arrays are the sources and targets of edges, in 32 bits, and their weights. Edges
//	           that repeat add up. True if they are a matrix in compressed rows: where each row starts, in 64
//	           bits, the columns, in 32 bits and rising in each row, and the entries
//	precision  the bytes of a floating-point weight, 4 or 8. With 0 the third array is empty, and all weights are 1
//	directed   whether edges have a direction
//	signed     whether weights may be negative
//	sides      null, or 1 or 2 for each vertex
//	names      null, or a text for each vertex
//
// Another shape of input gets a kind of heading of its own, with the arrays that it needs. The program refuses a
// kind or a field that it does not know, since it might otherwise prove something of the wrong graph. A front end
// passes over the kinds and fields that it does not know.
//
// # The life of a process
//
// Between two calls the program may send Q and exit: when it has been idle, has had a signal or an S, or cannot
// undo what a call left behind. It has then begun nothing since its last E, so a front end that reads Q in answer to
// a call sends that call to a new process.
//
// Kept graphs end with their process. A frame that breaks these rules, or does
// not fit in memory, is answered by X, E and Q. If the output ends without E or Q, the process has crashed, and its
// exit status and standard error say why.
//
// The process ends when its input or its parent does. A running call then has a moment for its last checkpoint.
//
// No flag, directory or setting of the collector passes from one call to the next. What a process inherits is
// fixed at its start: the environment, the user, the umask and the limits on resources. A front end therefore starts
// another process when those have changed, as it does after a fork and for each concurrent call.
package pipe
