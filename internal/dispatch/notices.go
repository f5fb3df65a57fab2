package dispatch

import (
	"context"
	"net/http"
	"net/url"
	"sync"
	"time"

	"github.com/google/uuid"

	"flsusers/internal/app"
	"flsusers/internal/oidc"
	"flsusers/internal/webhook"
)

const (
	noticeInterval = time.Second
	// noticesAtOnce are sent to one app together. They have no order.
	noticesAtOnce = 16
	// noticePatience is how long an app may take to answer.
	noticePatience = 10 * time.Second
	// noticeLease is how long claimed notices stay with a replica that has died.
	noticeLease = noticePatience + 5*time.Second
	// storePatience bounds one visit to the database.
	storePatience = 4 * time.Second
)

// notifier sends the logout notices.
type notifier struct {
	*Dispatcher
	signer oidc.Signer
	// serving has the ids of the apps that this replica is sending to.
	serving sync.Map
	// signing lets one app's notices be claimed and signed at a time, so that many apps take only one processor.
	signing sync.Mutex
}

func newNotifier(d *Dispatcher) *notifier {
	return &notifier{Dispatcher: d, signer: oidc.Signer{Issuer: d.Issuer}}
}

func (n *notifier) poll(ctx context.Context) {
	for sleep(ctx, noticeInterval) {
		appIDs, err := n.appsToServe(ctx)
		n.report(err)
		for _, appID := range appIDs {
			if _, isServed := n.serving.LoadOrStore(appID, true); !isServed {
				n.running.Go(func() { n.serve(ctx, appID) })
			}
		}
	}
}

func (n *notifier) appsToServe(ctx context.Context) ([]uuid.UUID, error) {
	ctx, cancel := context.WithTimeout(ctx, storePatience)
	defer cancel()
	if areAny, err := n.Store.Apps().AnyNotice(ctx); !areAny {
		return nil, err
	}
	return n.Store.Apps().WithDueNotices(ctx)
}

// serve sends an app's notices until none is due, or the app takes none. So an app that is down gets at most one batch for each poll.
func (n *notifier) serve(ctx context.Context, appID uuid.UUID) {
	defer n.serving.Delete(appID)
	for hasTakenAny := true; hasTakenAny; {
		notices, logoutTokens, err := n.claim(ctx, appID)
		if err != nil {
			n.report(err)
			return
		}
		hasTakenAny = n.record(ctx, notices, n.send(ctx, notices, logoutTokens))
	}
}

// claim takes a batch of notices, and signs a logout token for each.
func (n *notifier) claim(ctx context.Context, appID uuid.UUID) (notices []app.Notice, logoutTokens []string, err error) {
	n.signing.Lock()
	defer n.signing.Unlock()
	ctx, cancel := context.WithTimeout(ctx, storePatience)
	defer cancel()
	if notices, err = n.Store.Apps().ClaimNotices(ctx, appID, noticesAtOnce, noticeLease); len(notices) == 0 {
		return nil, nil, err
	}
	keys, err := n.Store.Apps().Keys(ctx)
	if err != nil {
		return nil, nil, err
	}
	for _, notice := range notices {
		n.pacer.wait(ctx)
		signed, err := n.signer.SignLogoutToken(keys[0], notice)
		if err != nil {
			return nil, nil, err
		}
		logoutTokens = append(logoutTokens, signed)
	}
	return notices, logoutTokens, nil
}

// send returns each notice's failure, which is nil if the app has taken it.
func (n *notifier) send(ctx context.Context, notices []app.Notice, logoutTokens []string) []*webhook.Failure {
	ctx, cancel := context.WithTimeout(ctx, noticePatience)
	defer cancel()
	failures := make([]*webhook.Failure, len(notices))
	var sending sync.WaitGroup
	for i, notice := range notices {
		form := url.Values{"logout_token": {logoutTokens[i]}}.Encode()
		header := http.Header{"Content-Type": {"application/x-www-form-urlencoded"}}
		sending.Go(func() { failures[i] = n.Sender.Post(ctx, notice.URI, []byte(form), header) })
	}
	sending.Wait()
	return failures
}

// record stores how a batch has gone, and reports whether the app has taken any of it.
func (n *notifier) record(stopping context.Context, notices []app.Notice, failures []*webhook.Failure) (hasTakenAny bool) {
	var taken, failed []app.Notice
	var worst *webhook.Failure
	for i, failure := range failures {
		if failure == nil {
			taken = append(taken, notices[i])
			continue
		}
		failed = append(failed, notices[i])
		if worst == nil || failure.RetryAfter > worst.RetryAfter {
			worst = failure
		}
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(stopping), storePatience)
	defer cancel()
	n.report(n.Store.Apps().RecordTaken(ctx, taken))
	if worst != nil && stopping.Err() == nil { // Otherwise it was we who hung up.
		n.report(n.Store.Apps().RecordFailed(ctx, failed, worst))
		n.Log.Warn("an app did not take a logout notice", "app", failed[0].AppID, "reason", worst.Reason.Message("", worst.Status))
	}
	return len(taken) > 0
}
