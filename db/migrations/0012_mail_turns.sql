-- An older binary leaves all of these at their defaults, and sends as it always has.
ALTER TABLE deliveries
    -- The user's club when the mail was queued. Clubs take turns.
    ADD COLUMN club_id uuid NOT NULL DEFAULT '00000000-0000-0000-0000-000000000000',
    -- The language of the page that asked for it, for a user who has chosen none.
    ADD COLUMN locale text NOT NULL DEFAULT '',
    -- Whether its link works only for its user, signed in.
    ADD COLUMN needs_sign_in boolean NOT NULL DEFAULT false,
    -- When its last try began.
    ADD COLUMN tried_at timestamptz,
    -- The same for its first try that failed with a reply that might be about it, or about us; and that reply's code.
    ADD COLUMN doubted_at timestamptz,
    ADD COLUMN doubted_code text NOT NULL DEFAULT '',
    -- Since when it alone is put off. The time in which all mail waits is left out.
    ADD COLUMN put_off_since timestamptz;

UPDATE deliveries SET club_id = (SELECT club_id FROM users WHERE id = user_id) WHERE state = 'QUEUED';

CREATE INDEX deliveries_awaited ON deliveries (due_at, id) WHERE state = 'QUEUED' AND is_awaited;
CREATE INDEX deliveries_by_turn ON deliveries (club_id, (kind = 'INVITATION'), due_at, id) WHERE state = 'QUEUED' AND NOT is_awaited;
CREATE INDEX deliveries_doubted ON deliveries (doubted_at) WHERE state = 'QUEUED' AND doubted_at IS NOT NULL;
CREATE INDEX deliveries_taken ON deliveries (tried_at) WHERE state IN ('SENT', 'USED') AND tried_at IS NOT NULL;

-- While the trouble may be only that of the mails so far, one with a higher id is tried at once. Otherwise it is null.
ALTER TABLE mail_trouble ADD COLUMN seen_id bigint;
