-- A webhook is a URL and a place in the feed. Writers never touch this table, and an older binary sends nothing.
CREATE TABLE webhooks (
    id                uuid PRIMARY KEY,
    url               text NOT NULL,
    -- Null for all clubs.
    club_id           uuid REFERENCES clubs,
    -- It signs the requests, and so cannot be hashed.
    secret            text NOT NULL,
    maker_id          uuid NOT NULL REFERENCES users,
    created_at        timestamptz NOT NULL DEFAULT now(),
    -- The receiver has taken all changes up to here.
    cursor            text NOT NULL,
    last_delivered_at timestamptz,
    -- Why the last try failed, with the receiver's status if there was one.
    trouble           text,
    trouble_status    integer,
    trouble_since     timestamptz,
    attempts          integer NOT NULL DEFAULT 0,
    due_at            timestamptz NOT NULL DEFAULT now(),
    -- The replica that is sending holds a lease, and keeps its end a little ahead.
    lease             uuid,
    leased_until      timestamptz NOT NULL DEFAULT 'epoch'
);
