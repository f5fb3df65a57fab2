-- What was done that the history of users does not record. internal/security/kinds.go lists the kinds.
-- There are no foreign keys: an event outlives its app or webhook, and users and clubs keep their rows.
CREATE TABLE security_events (
    id              bigint GENERATED ALWAYS AS IDENTITY,
    kind            text NOT NULL,
    -- As in user_history. The start of the transaction would put an event before changes whose lock it has waited for.
    at              timestamptz NOT NULL DEFAULT clock_timestamp(),
    -- Who did it, with the user name of that moment. They are null for the operator, and for a failed sign-in.
    actor_id        uuid,
    actor_user_name text,
    -- Whom it is about, and the club of that user or of the subject at that moment.
    user_id         uuid,
    club_id         uuid,
    -- The app, webhook, role, club or API token.
    subject_id      uuid,
    subject_name    text,
    cause           text,
    fields          jsonb,
    -- A counted kind has one row for each user and hour. The other columns then describe the last time.
    hour            timestamptz,
    count           integer NOT NULL DEFAULT 1,
    device          text,
    request_id      text,
    PRIMARY KEY (kind, at, id)
);
-- A page merges the newest events of each kind. So every filter, with any kinds and times, reads a few short ranges of one index.
CREATE INDEX security_events_by_user ON security_events (user_id, kind, at, id) WHERE user_id IS NOT NULL;
CREATE INDEX security_events_by_actor ON security_events (actor_id, kind, at, id) WHERE actor_id IS NOT NULL;
-- Most events are about the actor. This finds the few that are not, without reading the others.
CREATE INDEX security_events_done_to_others ON security_events (actor_id, kind, at, id)
    WHERE actor_id IS NOT NULL AND user_id IS DISTINCT FROM actor_id;
CREATE INDEX security_events_by_club ON security_events (club_id, kind, at, id) WHERE club_id IS NOT NULL;
CREATE UNIQUE INDEX security_events_counted ON security_events (hour, user_id, kind) WHERE hour IS NOT NULL;

-- What a system administrator has still to be told by mail. It is apart from deliveries, which an older binary would try to send.
CREATE TABLE security_alerts (
    id              bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    recipient_id    uuid NOT NULL,
    address         text NOT NULL,
    kind            text NOT NULL,
    at              timestamptz NOT NULL DEFAULT now(),
    actor_id        uuid,
    actor_user_name text,
    subject_name    text NOT NULL
);
CREATE INDEX security_alerts_by_mailbox ON security_alerts (recipient_id, address, id);

-- When an address may get its next mail of alerts. That one time is the sender's lease, the back-off, and the pause between two mails.
CREATE TABLE alert_mailboxes (
    recipient_id uuid NOT NULL,
    address      text NOT NULL,
    due_at       timestamptz NOT NULL,
    failures     integer NOT NULL DEFAULT 0,
    -- Why the last try failed.
    trouble      text,
    PRIMARY KEY (recipient_id, address)
);

-- It is kept here too, since events are purged.
ALTER TABLE installation ADD COLUMN last_backup_at timestamptz;
