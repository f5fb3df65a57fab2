package batch

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"testing"
	"testing/synctest"
	"time"
	"weak"
)

// request is made at a time after the start, and waits at most its timeout, if it has one.
type request struct {
	name        string
	at, timeout time.Duration
}

// TestBatching runs on synctest's clock, by which each statement takes exactly ten seconds, in one lane.
func TestBatching(t *testing.T) {
	lanes = 1
	const s = time.Second
	for _, c := range []struct {
		name                string
		requests            []request
		statements, answers string
	}{
		{"a request alone waits for nobody", []request{{"A", 0, 0}}, "[[A]]", "[a]"},
		{"those who arrive during a statement share the next, and never the running one",
			[]request{{"A", 0, 0}, {"B", 1 * s, 0}, {"C", 2 * s, 0}, {"D", 11 * s, 0}}, "[[A] [B C] [D]]", "[a b c d]"},
		{"one who gives up while waiting is not run", []request{{"A", 0, 0}, {"B", 1 * s, 2 * s}, {"C", 2 * s, 0}}, "[[A] [C]]", "[a timeout c]"},
		{"one who gives up during the statement fails alone",
			[]request{{"A", 0, 0}, {"B", 1 * s, 12 * s}, {"C", 2 * s, 30 * s}}, "[[A] [B C]]", "[a timeout c]"},
		{"a statement ends with its last deadline, and frees the lane", []request{{"A", 0, 3 * s}, {"B", 1 * s, 13 * s}}, "[[A] [B]]", "[timeout b]"},
		{"a statement's error is everyone's", []request{{"A", 0, 0}, {"bad", 1 * s, 0}, {"C", 2 * s, 0}}, "[[A] [bad C]]", "[a failed failed]"},
	} {
		t.Run(c.name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				statements, answers := play(c.requests)
				if statements != c.statements || answers != c.answers {
					t.Errorf("ran %s and answered %s", statements, answers)
				}
			})
		})
	}
}

// A result can be a user with a megabyte of remarks, so a queue that kept hundreds of them would fill the memory.
func TestAnsweredRequestsAreForgottenWhileOthersStillWait(t *testing.T) {
	lanes = 1
	synctest.Test(t, func(t *testing.T) {
		type row [1 << 10]byte
		var made []weak.Pointer[row]
		proceed := make(chan struct{})
		b := &Batcher[int, *row]{Run: func(_ context.Context, requests []int) (results []*row, _ error) {
			<-proceed
			for range requests {
				result := new(row)
				results, made = append(results, result), append(made, weak.Make(result))
			}
			return results, nil
		}}
		for i := range 4 * maxBatch {
			go func() { _, _ = b.Do(t.Context(), i) }()
			synctest.Wait()
		}
		proceed <- struct{}{} // The first request runs alone.
		proceed <- struct{}{}
		synctest.Wait()

		runtime.GC()
		kept := slices.DeleteFunc(slices.Clone(made), func(result weak.Pointer[row]) bool { return result.Value() == nil })
		if len(made) != 1+maxBatch || len(kept) > 0 {
			t.Errorf("%d of %d results are still in memory", len(kept), len(made))
		}
		close(proceed)
	})
}

func play(requests []request) (statements, answers string) {
	ran := make(chan []string, len(requests))
	b := &Batcher[string, string]{Run: func(ctx context.Context, names []string) (results []string, err error) {
		ran <- names
		select {
		case <-time.After(10 * time.Second):
		case <-ctx.Done():
			return nil, ctx.Err()
		}
		if slices.Contains(names, "bad") {
			return nil, errors.New("failed")
		}
		for _, name := range names {
			results = append(results, string(name[0]-'A'+'a'))
		}
		return results, nil
	}}
	got := make([]string, len(requests))
	for i, r := range requests {
		go func() { got[i] = r.make(b) }()
	}
	time.Sleep(time.Hour)
	synctest.Wait()
	close(ran)
	var all [][]string
	for names := range ran {
		all = append(all, names)
	}
	return fmt.Sprint(all), fmt.Sprint(got)
}

func (r request) make(b *Batcher[string, string]) string {
	time.Sleep(r.at)
	ctx := context.Background()
	if r.timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, r.timeout)
		defer cancel()
	}
	answer, err := b.Do(ctx, r.name)
	if errors.Is(err, context.DeadlineExceeded) {
		return "timeout"
	}
	if err != nil {
		return err.Error()
	}
	return answer
}
