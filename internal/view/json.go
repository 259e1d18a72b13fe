package view

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
)

// Object is a struct that embeds Envelope.
type Object interface{ enveloped() }

// Envelope is embedded first in every result's JSON object, and adds "schema": 1.
type Envelope struct {
	Schema schemaVersion `json:"schema"`
}

func (Envelope) enveloped() {}

type schemaVersion struct{}

func (schemaVersion) MarshalJSON() ([]byte, error) { return json.Marshal(1) }

// WriteJSON writes an object, indented.
func WriteJSON(w io.Writer, object Object) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(object)
}

// OpenJSONList writes an object up to the opening bracket of one more field, for a list that is too
// long to hold. The caller writes the items, and closes the list and the object.
func OpenJSONList(w io.Writer, object Object, field string) error {
	var head bytes.Buffer
	if err := WriteJSON(&head, object); err != nil {
		return err
	}
	_, err := fmt.Fprintf(w, "%s,\n  %q: [", bytes.TrimSuffix(head.Bytes(), []byte("\n}\n")), field)
	return err
}
