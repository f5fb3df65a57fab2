-- The Idempotency-Key of each write that has had one. An older binary ignores the header.
-- There is no foreign key, which would make all writes of one caller lock that one row.
CREATE TABLE retry_keys (
    -- Of the caller's id, the key, and the field's place in the request.
    hash         bytea PRIMARY KEY,
    -- Of the key and what was asked for. Without the key it tells nothing.
    request_hash bytea NOT NULL,
    -- What the write was about: users, a club or a webhook.
    ids          uuid[] NOT NULL,
    expires_at   timestamptz NOT NULL DEFAULT now() + interval '24 hours'
);
CREATE INDEX retry_keys_by_expiry ON retry_keys (expires_at);
