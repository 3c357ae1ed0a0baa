package folder

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
)

// Field is a key of the manifest with any value that JSON can hold.
type Field struct {
	Key   string
	Value any
}

// Object is a JSON object that keeps the order of its keys. The values of one
// that was read are json.RawMessage, so writing it back loses nothing.
type Object []Field

func (o Object) index(key string) int {
	return slices.IndexFunc(o, func(f Field) bool { return f.Key == key })
}

// Has reports whether the object has the key.
func (o Object) Has(key string) bool { return o.index(key) >= 0 }

// Get decodes a key's value as json.Unmarshal does. Without the key it leaves
// into as it is.
func (o Object) Get(key string, into any) error {
	i := o.index(key)
	if i < 0 {
		return nil
	}
	data, err := json.Marshal(o[i].Value)
	if err == nil {
		err = json.Unmarshal(data, into)
	}
	if err != nil {
		return fmt.Errorf("key %q: %w", key, err)
	}
	return nil
}

// set replaces a key's value where it stands, or adds the key at the end.
func (o *Object) set(key string, value any) {
	if i := o.index(key); i >= 0 {
		(*o)[i].Value = value
	} else {
		*o = append(*o, Field{key, value})
	}
}

// MarshalJSON writes the keys in order.
func (o Object) MarshalJSON() ([]byte, error) {
	out := []byte{'{'}
	for i, field := range o {
		if i > 0 {
			out = append(out, ',')
		}
		key, keyErr := encode(field.Key)
		value, valueErr := encode(field.Value)
		if err := errors.Join(keyErr, valueErr); err != nil {
			return nil, fmt.Errorf("key %q: %w", field.Key, err)
		}
		out = append(append(append(out, key...), ':'), value...)
	}
	return append(out, '}'), nil
}

// UnmarshalJSON reads the keys in order.
func (o *Object) UnmarshalJSON(data []byte) error {
	decoder := json.NewDecoder(bytes.NewReader(data))
	if token, err := decoder.Token(); err != nil || token != json.Delim('{') {
		return fmt.Errorf("found %.20q, expected a JSON object", data)
	}
	*o = Object{}
	for decoder.More() {
		key, err := decoder.Token()
		if err != nil {
			return err
		}
		var value json.RawMessage
		if err := decoder.Decode(&value); err != nil {
			return err
		}
		*o = append(*o, Field{fmt.Sprint(key), value})
	}
	return nil
}

// encode returns indented JSON that ends in a newline.
func encode(value any) ([]byte, error) {
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	err := encoder.Encode(value)
	return out.Bytes(), err
}
