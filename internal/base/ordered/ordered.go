// Package ordered has JSON objects whose keys keep their order.
package ordered

import (
	"bytes"
	"encoding/json"
	"errors"
	"slices"
)

// Object is a JSON object.
type Object[T any] []Member[T]

// Member is a key with its value.
type Member[T any] struct {
	Key   string
	Value T
}

// Add appends a member.
func (o *Object[T]) Add(key string, value T) { *o = append(*o, Member[T]{key, value}) }

// Get returns the value of a key, if it is there.
func (o Object[T]) Get(key string) (value T, found bool) {
	i := slices.IndexFunc(o, func(m Member[T]) bool { return m.Key == key })
	if i < 0 {
		return value, false
	}
	return o[i].Value, true
}

// MarshalJSON writes the members in order.
func (o Object[T]) MarshalJSON() ([]byte, error) {
	text := bytes.NewBufferString("{")
	encoder := json.NewEncoder(text)
	encoder.SetEscapeHTML(false)
	for i, m := range o {
		if i > 0 {
			text.WriteByte(',')
		}
		if err := encoder.Encode(m.Key); err != nil {
			return nil, err
		}
		text.WriteByte(':')
		if err := encoder.Encode(m.Value); err != nil {
			return nil, err
		}
	}
	text.WriteByte('}')
	return text.Bytes(), nil
}

// UnmarshalJSON reads the members in order.
func (o *Object[T]) UnmarshalJSON(text []byte) error {
	*o = nil
	decoder := json.NewDecoder(bytes.NewReader(text))
	first, err := decoder.Token()
	if err != nil || first == nil {
		return err
	}
	if first != json.Delim('{') {
		return errors.New("a JSON object is needed")
	}
	for decoder.More() {
		key, err := decoder.Token()
		if err != nil {
			return err
		}
		var value T
		if err := decoder.Decode(&value); err != nil {
			return err
		}
		o.Add(key.(string), value) // the decoder allows no other key
	}
	return nil
}
