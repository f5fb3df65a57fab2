ALTER TYPE history_action ADD VALUE 'UNBLOCKED';
ALTER TYPE history_action ADD VALUE 'SIGNED_OUT';
ALTER TYPE history_action ADD VALUE 'RESTORED';
ALTER TYPE history_action ADD VALUE 'ERASED';

ALTER TABLE users ADD COLUMN erased_at timestamptz;

-- The codes in links. Each is good once, for one user and one purpose.
CREATE TABLE codes (
    hash       bytea PRIMARY KEY CHECK (length(hash) = 32),
    user_id    uuid NOT NULL REFERENCES users,
    purpose    text NOT NULL CHECK (purpose IN ('INVITATION', 'HANDED_OVER', 'RESET')),
    expires_at timestamptz NOT NULL
);
CREATE INDEX codes_by_user ON codes (user_id);

-- Mail that has not been sent. It holds no code: the sender makes one at the last moment.
CREATE TABLE mail_queue (
    id        bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    user_id   uuid NOT NULL REFERENCES users,
    kind      text NOT NULL CHECK (kind IN ('INVITATION', 'RESET', 'PASSWORD_CHANGED', 'ADDRESS_CHANGED')),
    address   text NOT NULL,
    -- A template with {userid} and {code}, or empty for the console's own page.
    link      text NOT NULL,
    queued_at timestamptz NOT NULL DEFAULT now(),
    attempts  integer NOT NULL DEFAULT 0,
    -- When it may next be tried. A replica that is sending it keeps this a little ahead.
    due_at    timestamptz NOT NULL DEFAULT now()
);
CREATE INDEX mail_queue_by_time ON mail_queue (due_at);
CREATE INDEX mail_queue_by_user ON mail_queue (user_id);

-- When a user's last mails for a lost password were queued, newest first.
CREATE TABLE reset_requests (
    user_id uuid PRIMARY KEY REFERENCES users,
    times   timestamptz[] NOT NULL
);

-- A trigger, so that a change by an older binary voids them too.
CREATE FUNCTION void_codes() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    DELETE FROM codes WHERE user_id = NEW.id;
    DELETE FROM mail_queue WHERE user_id = NEW.id AND kind IN ('INVITATION', 'RESET');
    RETURN NULL;
END $$;
CREATE TRIGGER users_void_codes AFTER UPDATE OF password_version, notification_email, account_state, deleted_at ON users
    FOR EACH ROW
    WHEN (NEW.password_version <> OLD.password_version OR NEW.notification_email <> OLD.notification_email
        OR NEW.account_state <> 1 OR NEW.deleted_at IS NOT NULL)
    EXECUTE FUNCTION void_codes();

-- A club administrator holds such a link, and must not keep a way into an account that is no longer theirs to manage.
CREATE FUNCTION void_handed_over_codes() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
    -- SystemAdministrator and WorkflowExecutor.
    above_clubs CONSTANT uuid[] := '{56352545-2454-3453-2343-c74244653451, 7b1ea495-c1c2-49ec-8859-93c5817704a8}';
BEGIN
    IF NEW.club_id <> OLD.club_id OR NEW.role_ids && above_clubs AND NOT OLD.role_ids && above_clubs THEN
        DELETE FROM codes WHERE user_id = NEW.id AND purpose = 'HANDED_OVER';
    END IF;
    RETURN NULL;
END $$;
CREATE TRIGGER users_void_handed_over_codes AFTER UPDATE OF club_id, role_ids ON users
    FOR EACH ROW EXECUTE FUNCTION void_handed_over_codes();
