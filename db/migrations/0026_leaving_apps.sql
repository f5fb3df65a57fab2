ALTER TABLE apps
    ADD COLUMN confirms_account boolean NOT NULL DEFAULT false,
    ADD COLUMN needs_proved_address boolean NOT NULL DEFAULT false,
    ADD COLUMN home_url text;

-- The browser's session from which a sign-in at an app was made, or which has inherited it. There is no foreign key,
-- since the sign-in outlives a session that runs out. The browser then still sends the token, and its hash finds the sign-in.
ALTER TABLE app_sign_ins
    ADD COLUMN session_id uuid,
    ADD COLUMN session_hash bytea,
    -- The session before that one. A browser still has its token if the answer to a new sign-in was lost, or after a double click.
    ADD COLUMN former_session_hash bytea;

-- An older binary names no session, so this finds the session by the time of its password.
-- If the session has ended, the sign-ins that were made from it share a made-up id.
CREATE FUNCTION find_session_of_app_sign_in() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
    holder uuid := (SELECT user_id FROM tokens WHERE id = NEW.id);
BEGIN
    SELECT id, hash INTO NEW.session_id, NEW.session_hash FROM tokens
        WHERE user_id = holder AND created_at = NEW.auth_time AND app_id IS NULL AND kind IS DISTINCT FROM 'API_TOKEN';
    NEW.session_id := coalesce(NEW.session_id, left(encode(sha256((holder::text || NEW.auth_time)::bytea), 'hex'), 32)::uuid);
    RETURN NEW;
END $$;
CREATE TRIGGER app_sign_ins_find_session BEFORE INSERT OR UPDATE OF session_id ON app_sign_ins FOR EACH ROW
    WHEN (NEW.session_id IS NULL) EXECUTE FUNCTION find_session_of_app_sign_in();
-- This has the trigger fill in the rows that are there.
UPDATE app_sign_ins SET session_id = NULL;

CREATE INDEX app_sign_ins_by_session ON app_sign_ins (session_id);
CREATE INDEX app_sign_ins_by_session_hash ON app_sign_ins (session_hash);
CREATE INDEX app_sign_ins_by_former_session ON app_sign_ins (former_session_hash) WHERE former_session_hash IS NOT NULL;

-- A question whether a session's user wants to go on to an app. Once it is answered, it lets one request through.
CREATE TABLE app_confirmations (
    id           uuid PRIMARY KEY,
    session_id   uuid NOT NULL REFERENCES tokens (id) ON DELETE CASCADE,
    request_hash bytea NOT NULL,
    asked_at     timestamptz NOT NULL DEFAULT now(),
    answered_at  timestamptz
);
CREATE INDEX app_confirmations_by_session ON app_confirmations (session_id);

-- Where an app is told that a sign-in has ended. A row outlives its app until the last notice is sent, so it has no foreign key.
CREATE TABLE logout_receivers (
    app_id         uuid PRIMARY KEY,
    uri            text NOT NULL,
    -- The app has asked us to wait until then.
    due_at         timestamptz NOT NULL DEFAULT now(),
    -- Why the last try failed, with the app's status if there was one.
    trouble        text,
    trouble_status integer,
    trouble_since  timestamptz
);

-- The ended sign-ins that their apps have still to be told of.
CREATE TABLE logout_notices (
    sign_in_id uuid PRIMARY KEY,
    app_id     uuid NOT NULL,
    user_id    uuid NOT NULL,
    ended_at   timestamptz NOT NULL DEFAULT now(),
    failures   integer NOT NULL DEFAULT 0,
    due_at     timestamptz NOT NULL DEFAULT now()
);
CREATE INDEX logout_notices_by_app ON logout_notices (app_id, failures, due_at);

-- Stores the notice in the commit that ends a sign-in. Sign-ins are deleted in many places, also by an older binary.
CREATE FUNCTION add_logout_notice() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO logout_notices (sign_in_id, app_id, user_id)
        SELECT OLD.id, app_id, OLD.user_id FROM logout_receivers WHERE app_id = OLD.app_id ON CONFLICT DO NOTHING;
    RETURN NULL;
END $$;
-- An app knows nothing of a sign-in whose code it has not used.
CREATE TRIGGER tokens_add_logout_notice AFTER DELETE ON tokens FOR EACH ROW
    WHEN (OLD.app_id IS NOT NULL AND OLD.parent_id IS NULL AND OLD.last_used_at IS NOT NULL)
    EXECUTE FUNCTION add_logout_notice();
