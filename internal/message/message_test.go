package message

import (
	"errors"
	"fmt"
	"io"
	"reflect"
	"testing"
)

var source = Setting{"Options.Source", "it's"}

func TestTheTextIsThatOfPackageFmt(t *testing.T) {
	const format = "100%% of %5.2f%%, %q: pass %s%s, %d%%"
	arguments := []any{1.5, "%s", source, Settings{{"Options.Skip", 2}, {"Options.Directed", true}}, 3}
	if got, want := New(Remark, format, arguments...).String(), fmt.Sprintf(format, arguments...); got != want {
		t.Errorf("the text is %q, not %q", got, want)
	}
}

func TestOptionsSurviveWrappingAndUsersTextIsNone(t *testing.T) {
	inner := Errorf(Ambiguous, "%w; pass %s", io.EOF, source)
	err := WithKind(Failure, errors.Join(errors.New("first"), fmt.Errorf("%s: %w!", "Options.Source", inner)))
	want := Message{Ambiguous, []Part{
		{Text: "first\nOptions.Source: EOF; pass "}, {Settings: Settings{source}}, {Text: "!"},
	}}
	if got := Of(err); !reflect.DeepEqual(got, want) || got.String() != err.Error() || !errors.Is(err, io.EOF) {
		t.Errorf("the message is %#v", got)
	}
}
