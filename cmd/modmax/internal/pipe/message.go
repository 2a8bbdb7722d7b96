package pipe

import (
	"strings"

	"github.com/modmax/modmax/internal/message"
)

// Urgent is the kind of a notice that must not wait for the end of its call.
const Urgent message.Kind = "urgent"

// These are the JSON of the frames W and X. The package comment has the fields.
type (
	sentMessage struct {
		Kind    message.Kind `json:"kind"`
		Message string       `json:"message"`
		Parts   []sentPart   `json:"parts"`
	}
	sentPart struct {
		Text    string       `json:"text,omitempty"`
		Options []sentOption `json:"options,omitempty"`
	}
	sentOption struct {
		Name  string `json:"name"`
		Value any    `json:"value"`
	}
)

// encodeMessage takes one whose options are flags.
func encodeMessage(m message.Message) sentMessage {
	sent := sentMessage{Kind: m.Kind, Message: m.String(), Parts: make([]sentPart, len(m.Parts))}
	for i, part := range m.Parts {
		sent.Parts[i].Text = part.Text
		for _, setting := range part.Settings {
			flag := sentOption{strings.TrimPrefix(setting.Option, "--"), setting.Value}
			sent.Parts[i].Options = append(sent.Parts[i].Options, flag)
		}
	}
	return sent
}

// SendNotice tells what was merged, dropped or guessed.
func (c *Call) SendNotice(notice message.Message) error {
	if err := c.session.out.sendJSON(kindNotice, encodeMessage(notice)); err != nil || notice.Kind != Urgent {
		return err
	}
	return c.session.out.flush()
}

// SendError tells why the call has failed.
func (c *Call) SendError(cause message.Message) error {
	return c.session.out.sendJSON(kindError, encodeMessage(cause))
}
