-- Each mail and handed-over link, and what became of it. Those that are QUEUED are the queue of mail.
--
-- mail_queue stays for older binaries, which would send a kind that they do not know with the wrong text.
-- What they leave there is taken over.
CREATE TABLE deliveries (
    id         bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    user_id    uuid NOT NULL REFERENCES users,
    kind       text NOT NULL
        CHECK (kind IN ('INVITATION', 'RESET', 'PASSWORD_LINK', 'ADDRESS_REQUEST', 'PASSWORD_CHANGED', 'ADDRESS_CHANGED')),
    state      text NOT NULL CHECK (state IN ('QUEUED', 'SENT', 'REFUSED', 'HANDED_OVER', 'USED', 'EXPIRED')),
    at         timestamptz NOT NULL DEFAULT clock_timestamp(),
    actor_id   uuid,
    address    text NOT NULL DEFAULT '',
    -- A template with {userid} and {code}, or empty for the console's own page.
    link       text NOT NULL DEFAULT '',
    expires_at timestamptz,
    -- Why the last try failed.
    reason     text,
    -- Whether it counts against what a member may cause in an hour.
    is_capped  boolean NOT NULL DEFAULT false,
    -- Whether someone is waiting for it, so that it goes first.
    is_awaited boolean NOT NULL DEFAULT false,
    attempts   integer NOT NULL DEFAULT 0,
    -- When it may next be tried. A replica that is sending it keeps this a little ahead.
    due_at     timestamptz NOT NULL DEFAULT now()
);
CREATE INDEX deliveries_by_user ON deliveries (user_id, id);
CREATE INDEX deliveries_queued ON deliveries (due_at) WHERE state = 'QUEUED';

-- A row here means that the mail server takes nothing. Until retry_at, no replica tries.
CREATE TABLE mail_trouble (
    only_row boolean PRIMARY KEY DEFAULT true CHECK (only_row),
    since    timestamptz NOT NULL DEFAULT now(),
    reason   text NOT NULL,
    attempts integer NOT NULL,
    retry_at timestamptz NOT NULL
);

-- An older binary takes a code of a new purpose for a bad one.
ALTER TABLE codes
    ADD COLUMN delivery_id bigint REFERENCES deliveries ON DELETE CASCADE,
    DROP CONSTRAINT codes_purpose_check,
    ADD CHECK (purpose IN ('INVITATION', 'HANDED_OVER', 'RESET', 'NEW_ADDRESS', 'SPENT'));
CREATE INDEX codes_by_delivery ON codes (delivery_id);

-- The invitations that are open get their record, so that "lost password" can send them again.
WITH recorded AS (
    INSERT INTO deliveries (user_id, kind, state, at, expires_at)
    SELECT user_id, 'INVITATION', 'SENT', least(max(expires_at) - interval '24 hours', now()), max(expires_at)
    FROM codes WHERE purpose = 'INVITATION' GROUP BY user_id
    RETURNING id, user_id
)
UPDATE codes SET delivery_id = recorded.id FROM recorded WHERE codes.user_id = recorded.user_id AND purpose = 'INVITATION';

CREATE OR REPLACE FUNCTION void_codes() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    DELETE FROM codes WHERE user_id = NEW.id;
    DELETE FROM mail_queue WHERE user_id = NEW.id AND kind IN ('INVITATION', 'RESET');
    UPDATE deliveries SET state = 'EXPIRED', reason = NULL
    WHERE user_id = NEW.id AND state = 'QUEUED' AND kind IN ('INVITATION', 'RESET', 'ADDRESS_REQUEST');
    RETURN NULL;
END $$;

-- A trigger, so that an erasure by an older binary reaches them too.
CREATE FUNCTION erase_deliveries() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    DELETE FROM deliveries WHERE user_id = NEW.id;
    DELETE FROM mail_queue WHERE user_id = NEW.id;
    RETURN NULL;
END $$;
CREATE TRIGGER users_erase_deliveries AFTER UPDATE OF erased_at ON users FOR EACH ROW EXECUTE FUNCTION erase_deliveries();

-- A link can confirm again and again, so it must not undo an administrator's taking that back.
CREATE FUNCTION void_confirming_codes() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    DELETE FROM codes WHERE user_id = NEW.id AND purpose IN ('INVITATION', 'NEW_ADDRESS', 'HANDED_OVER');
    RETURN NULL;
END $$;
CREATE TRIGGER users_void_confirming_codes AFTER UPDATE OF email_confirmed ON users FOR EACH ROW
    WHEN (OLD.email_confirmed AND NOT NEW.email_confirmed) EXECUTE FUNCTION void_confirming_codes();
