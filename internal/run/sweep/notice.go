package sweep

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/dss-workbench/workbench/internal/base/atomicfile"
)

// noticeInterval is how often a shard looks for a notice. A shorter task never depends on one.
const noticeInterval = 10 * time.Second

// A noticeBoard lets the shard that meets a task's stop tell the others, which would otherwise
// search on to the end. A notice is a shard's file with one summary. It only saves
// work: a merge never reads one, so failing to write or read one is no error.
type noticeBoard struct {
	path   string
	own    header
	task   shape
	dealt  deal
	looked time.Time
}

type notice struct {
	chunk   int64
	summary json.RawMessage
}

func (j *Journal) noticeBoard(task shape, dealt deal) *noticeBoard {
	name := fmt.Sprintf("%x", sha256.Sum256([]byte(task.Task)))[:16]
	return &noticeBoard{filepath.Join(filepath.Dir(j.stored.path), noticesFolder, name), j.stored.header, task, dealt, time.Now()}
}

func (b *noticeBoard) post(round int64, summary json.RawMessage) {
	if posted := b.read(); posted != nil && posted.chunk <= b.dealt.chunk(b.own.Shard.Index, round) {
		return
	}
	content, err := encodeFile(record{Header: &b.own}, record{Batch: &batch{shape: b.task, Round: round, Summaries: []json.RawMessage{summary}}})
	if err == nil && os.MkdirAll(filepath.Dir(b.path), 0o777) == nil {
		_ = atomicfile.WriteBytes(b.path, content)
	}
}

// stopBefore returns the notice of a stop that makes this shard's chunk of a round needless, or nil.
func (b *noticeBoard) stopBefore(round int64) *notice {
	if time.Since(b.looked) < noticeInterval {
		return nil
	}
	b.looked = time.Now()
	if posted := b.read(); posted != nil && posted.chunk < b.dealt.chunk(b.own.Shard.Index, round) {
		return posted
	}
	return nil
}

func (b *noticeBoard) read() (posted *notice) {
	_ = withRecords(b.path, func(h header, records *recordReader) error {
		r, err := records.next()
		if err == nil && h.difference(b.own) == "" && r.Batch != nil && r.Batch.shape == b.task && len(r.Batch.Summaries) == 1 {
			posted = &notice{b.dealt.chunk(h.Shard.Index, r.Batch.Round), r.Batch.Summaries[0]}
		}
		return err
	})
	return posted
}
