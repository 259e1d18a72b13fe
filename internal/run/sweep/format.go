package sweep

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
)

// A shard's file only ever grows. Its first line names the format and its version. Each further
// line is a record: eight hex digits, a space, and JSON. The digits are the CRC-32C of the JSON of
// all records so far, so a changed, lost or moved line shows. A last line without its newline
// is a write that was cut short, and does not count.
const (
	magic         = "workbench shard "
	formatVersion = 1
	filePrefix    = "shard-"
	fileSuffix    = ".log"
	locksFolder   = ".locks"
	noticesFolder = ".stops"

	sumLength = len("01234567 ")
	maxRecord = 64 << 20
)

var (
	castagnoli = crc32.MakeTable(crc32.Castagnoli)
	firstLine  = fmt.Sprintf("%s%d\n", magic, formatVersion)

	errDamaged = errors.New("damaged")
)

// record has exactly one field set.
type record struct {
	Header *header `json:"header,omitempty"`
	Batch  *batch  `json:"batch,omitempty"`
	Ending *Ending `json:"ending,omitempty"`
}

// shape identifies a task and how it is cut into chunks.
type shape struct {
	Task  string `json:"task"`
	Size  int64  `json:"size,string"`
	Chunk int64  `json:"chunk,string"`
}

// batch holds the summaries of one shard's chunks in consecutive rounds.
type batch struct {
	shape
	Round     int64             `json:"round,string"`
	Summaries []json.RawMessage `json:"summaries"`
	// Failed says that the chunk after these gave an error.
	Failed bool `json:"failed,omitempty"`
}

// position is the boundary before a record.
type position struct {
	offset int64
	line   int
	sum    uint32
}

var firstRecord = position{offset: int64(len(firstLine)), line: 2}

func (p position) after(content []byte) position {
	return position{p.offset + int64(sumLength+len(content)+1), p.line + 1, crc32.Update(p.sum, castagnoli, content)}
}

func (p position) damage(what string) error {
	return fmt.Errorf("%w: line %d %s", errDamaged, p.line, what)
}

func encodeLine(at position, r record) (line []byte, next position, err error) {
	content, err := json.Marshal(r)
	if err != nil {
		return nil, at, err
	}
	if len(content) > maxRecord {
		return nil, at, fmt.Errorf("one result takes %d bytes, and a checkpoint holds at most %d; ask for less, or run without --state", len(content), maxRecord)
	}
	next = at.after(content)
	return appendLine(nil, next, content), next, nil
}

func encodeFile(records ...record) ([]byte, error) {
	content := []byte(firstLine)
	at := firstRecord
	for _, r := range records {
		line, next, err := encodeLine(at, r)
		if err != nil {
			return nil, err
		}
		content = append(content, line...)
		at = next
	}
	return content, nil
}

func appendLine(file []byte, next position, content []byte) []byte {
	return fmt.Appendf(file, "%08x %s\n", next.sum, content)
}

// recordReader reads records on from a position.
type recordReader struct {
	lines *bufio.Scanner
	at    position
}

func newRecordReader(file io.ReaderAt, at position) *recordReader {
	lines := bufio.NewScanner(io.NewSectionReader(file, at.offset, 1<<62))
	lines.Buffer(nil, sumLength+maxRecord+1)
	lines.Split(func(data []byte, _ bool) (int, []byte, error) {
		if line, _, complete := bytes.Cut(data, []byte("\n")); complete {
			return len(line) + 1, line, nil
		}
		return 0, nil, nil
	})
	return &recordReader{lines, at}
}

// next returns io.EOF after the last complete line.
func (r *recordReader) next() (record, error) {
	if !r.lines.Scan() {
		switch err := r.lines.Err(); {
		case err == nil:
			return record{}, io.EOF
		case errors.Is(err, bufio.ErrTooLong):
			return record{}, r.at.damage("is too long")
		default:
			return record{}, err
		}
	}
	line := r.lines.Bytes()
	content := line[min(sumLength, len(line)):]
	next := r.at.after(content)
	if !bytes.HasPrefix(line, fmt.Appendf(nil, "%08x ", next.sum)) {
		return record{}, r.at.damage("fails its checksum")
	}
	var found record
	if json.Unmarshal(content, &found) != nil {
		return record{}, r.at.damage("is not a record")
	}
	r.at = next
	return found, nil
}

func readHeader(file io.ReaderAt) (header, *recordReader, error) {
	start := make([]byte, len(magic)+10)
	n, err := file.ReadAt(start, 0)
	if err != nil && !errors.Is(err, io.EOF) {
		return header{}, nil, err
	}
	start = start[:n]
	if !bytes.HasPrefix(start, []byte(firstLine)) {
		var version int
		if _, err := fmt.Sscanf(string(start), magic+"%d\n", &version); err == nil && version > formatVersion {
			return header{}, nil, fmt.Errorf("in format %d, and this release reads up to %d; use the release that wrote it", version, formatVersion)
		}
		return header{}, nil, position{line: 1}.damage("is not that of a shard's file")
	}
	records := newRecordReader(file, firstRecord)
	first, err := records.next()
	if errors.Is(err, io.EOF) || err == nil && (first.Header == nil || first.Header.Shard.validate() != nil) {
		err = firstRecord.damage("is not a header")
	}
	if err != nil {
		return header{}, nil, err
	}
	return *first.Header, records, nil
}
