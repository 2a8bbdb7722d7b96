// Package npy reads the arrays that NumPy stores.
package npy

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/modmax/modmax/graphio/internal/text"
	"github.com/modmax/modmax/internal/lazy"
)

// Mark opens a file.
const Mark = "\x93NUMPY"

// Array is a view of the bytes of a file.
type Array struct {
	Name  string
	Shape []int

	// kind is NumPy's letter for the type, and width the bytes of an element.
	kind        byte
	width       int
	order       binary.ByteOrder
	columnMajor bool
	data        []byte
}

var (
	typeField  = lazy.Regexp(`['"]descr['"]\s*:\s*['"]([<>|=]?)([a-zA-Z])(\d*)[^'"]*['"]`)
	orderField = lazy.Regexp(`['"]fortran_order['"]\s*:\s*(True|False)`)
	shapeField = lazy.Regexp(`['"]shape['"]\s*:\s*\(([\d\sL,]*)\)`)

	errHeader = errors.New("the header of this NumPy file is damaged or cut short")
)

// Parse takes over content.
func Parse(content []byte) (*Array, error) {
	header, data, err := splitHeader(content)
	if err != nil {
		return nil, err
	}
	order, shape := orderField().FindStringSubmatch(header), shapeField().FindStringSubmatch(header)
	if order == nil || shape == nil {
		return nil, errHeader
	}
	a := &Array{columnMajor: order[1] == "True", data: data}
	if err := a.setType(typeField().FindStringSubmatch(header)); err != nil {
		return nil, err
	}
	// A float cannot overflow, and is exact for any size that a file can have.
	size := float64(a.width)
	for _, field := range strings.FieldsFunc(shape[1], func(r rune) bool { return r < '0' || r > '9' }) {
		length, err := strconv.ParseInt(field, 10, 48)
		if err != nil {
			return nil, errHeader
		}
		a.Shape, size = append(a.Shape, int(length)), size*float64(length)
	}
	switch {
	case size < float64(len(data)):
		return nil, errors.New("more follows the array; save each array in a file of its own")
	case size != float64(len(data)):
		return nil, fmt.Errorf("an array of shape %s is declared, but only %d bytes follow; the file may be cut short", a.ShapeText(), len(data))
	}
	return a, nil
}

// splitHeader reads the mark, two bytes of version, and the length of the header, which
// has two bytes in version 1 and four in the later ones.
func splitHeader(content []byte) (header string, data []byte, err error) {
	const longest = 1 << 16
	rest, marked := bytes.CutPrefix(content, []byte(Mark))
	if !marked || len(rest) < 6 {
		return "", nil, errHeader
	}
	var length int
	switch rest[0] {
	case 1:
		length, rest = int(binary.LittleEndian.Uint16(rest[2:])), rest[4:]
	case 2, 3:
		length, rest = int(binary.LittleEndian.Uint32(rest[2:])), rest[6:]
	default:
		return "", nil, fmt.Errorf("version %d of NumPy's format is not known", rest[0])
	}
	if length > min(len(rest), longest) {
		return "", nil, errHeader
	}
	return string(rest[:length]), rest[length:], nil
}

func (a *Array) setType(match []string) error {
	const advice = "save an array of numbers, as from astype(float)"
	if match == nil {
		return errors.New("this NumPy array has named fields; " + advice)
	}
	a.kind, a.order = match[2][0], binary.LittleEndian
	if match[1] == ">" {
		a.order = binary.BigEndian
	}
	width, _ := strconv.ParseUint(match[3], 10, 16)
	a.width = int(width)
	switch {
	case a.kind == 'O':
		return errors.New("this NumPy array holds pickled Python objects, which are not read; save a sparse matrix with scipy.sparse.save_npz, or " + advice)
	case a.kind == 'c':
		return errors.New("this NumPy array is complex, and has no weights of 0 or more")
	case a.kind == 'U' && width > 0:
		a.width *= 4
	case a.kind == 'S' && width > 0, a.kind == 'b' && width == 1:
	case a.kind == 'f' && slices.Contains([]int{2, 4, 8}, a.width):
	case (a.kind == 'i' || a.kind == 'u') && slices.Contains([]int{1, 2, 4, 8}, a.width):
	case a.kind == 'f':
		return errors.New("this NumPy array has long doubles, whose bytes differ in meaning between machines; " + advice)
	default:
		return fmt.Errorf("this NumPy array has the type %s; %s", text.Quote(match[2]+match[3]), advice)
	}
	return nil
}

// Len returns the number of elements.
func (a *Array) Len() int { return len(a.data) / a.width }

// Bytes returns the size of the elements together.
func (a *Array) Bytes() int { return len(a.data) }

// IsText reports whether the elements are strings. Otherwise they are numbers.
func (a *Array) IsText() bool { return a.kind == 'U' || a.kind == 'S' }

// IsBoolean reports whether the elements are truth values.
func (a *Array) IsBoolean() bool { return a.kind == 'b' }

// ShapeText spells the shape as Python does.
func (a *Array) ShapeText() string {
	const most = 8
	lengths := strings.Trim(fmt.Sprint(a.Shape[:min(len(a.Shape), most)]), "[]")
	return "(" + strings.ReplaceAll(lengths, " ", ", ") + ")"
}

// Index returns the place among the stored elements of the one at a position.
func (a *Array) Index(position ...int) (index int) {
	for axis := range position {
		if a.columnMajor {
			axis = len(position) - 1 - axis
		}
		index = index*a.Shape[axis] + position[axis]
	}
	return index
}

func (a *Array) bits(index int) uint64 {
	element := a.data[index*a.width:]
	switch a.width {
	case 1:
		return uint64(element[0])
	case 2:
		return uint64(a.order.Uint16(element))
	case 4:
		return uint64(a.order.Uint32(element))
	}
	return a.order.Uint64(element)
}

func (a *Array) signed(index int) int64 {
	spare := 64 - 8*a.width
	return int64(a.bits(index)<<spare) >> spare
}

// Number returns an element of an array that is not text.
func (a *Array) Number(index int) float64 {
	switch {
	case a.kind == 'i':
		return float64(a.signed(index))
	case a.kind == 'b':
		return float64(min(a.bits(index), 1))
	case a.kind == 'u':
		return float64(a.bits(index))
	case a.width == 2:
		return halfFloat(a.bits(index))
	case a.width == 4:
		return float64(math.Float32frombits(uint32(a.bits(index))))
	}
	return math.Float64frombits(a.bits(index))
}

// halfFloat reads IEEE 754 binary16: a sign, 5 bits of exponent and 10 of fraction.
func halfFloat(bits uint64) float64 {
	exponent, fraction := int(bits>>10&31), float64(bits&1023)
	var value float64
	switch {
	case exponent == 0:
		value = math.Ldexp(fraction, -24)
	case exponent < 31:
		value = math.Ldexp(1024+fraction, exponent-25)
	case fraction == 0:
		value = math.Inf(1)
	default:
		value = math.NaN()
	}
	if bits>>15 == 1 {
		return -value
	}
	return value
}
