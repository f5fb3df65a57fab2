-- This and the next migrations alter three tables, which running replicas lock in any order. Waiting for one while holding
-- another could deadlock. So take all three now, and let go of all if one is not free well within deadlock_timeout.
DO $$
DECLARE
    usual_timeout text := current_setting('lock_timeout');
BEGIN
    LOOP
        BEGIN
            PERFORM set_config('lock_timeout', '200ms', true);
            LOCK TABLE tokens, users, codes;
            EXIT;
        EXCEPTION WHEN lock_not_available OR deadlock_detected THEN
            PERFORM pg_sleep(0.1);
        END;
    END LOOP;
    PERFORM set_config('lock_timeout', usual_timeout, true);
END $$;

-- Who handed a link over. It is null for a mailed code, and for a link from an older binary.
ALTER TABLE codes ADD COLUMN maker_id uuid;
CREATE INDEX codes_by_maker ON codes (maker_id) WHERE maker_id IS NOT NULL;

-- The last form that each of the console's sessions has sent, so that a double click is carried out once.
CREATE TABLE submissions (
    sender_hash bytea PRIMARY KEY,
    form_hash   bytea NOT NULL,
    -- What it led to, encrypted with a key that only the same form gives. It is null while the form is being carried out.
    outcome     bytea,
    expires_at  timestamptz NOT NULL
);

-- The history's transaction ids mean something only in the cluster that gave them, and until the table is written anew.
CREATE FUNCTION history_identity() RETURNS text LANGUAGE plpgsql STABLE AS $$
DECLARE
    cluster bigint := 0;
BEGIN
    IF has_function_privilege('pg_catalog.pg_control_system()', 'EXECUTE') THEN
        cluster := (pg_control_system()).system_identifier;
    END IF;
    RETURN cluster || '/' || pg_relation_filenode('user_history');
END $$;

CREATE TABLE history_origin AS SELECT history_identity() AS identity;

-- A cursor of the feed is good within one epoch. Where this migration ran, that stays what older binaries take it to be.
CREATE FUNCTION feed_epoch() RETURNS xid LANGUAGE plpgsql STABLE AS $$
DECLARE
    installed xid := (SELECT xmin FROM installation);
    here text := history_identity();
BEGIN
    IF here = (SELECT identity FROM history_origin) THEN
        RETURN installed;
    END IF;
    RETURN ('x' || left(encode(sha256(convert_to(here || '/' || installed, 'UTF8')), 'hex'), 8))::bit(32)::bigint::text::xid;
END $$;

CREATE OR REPLACE FUNCTION keep_history_in_feed() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF OLD.xmin = OLD.xid::xid AND NEW.xid = OLD.xid THEN
        NEW.edited_in := feed_epoch();
    END IF;
    RETURN NEW;
END $$;

-- A key with one kind of apostrophe, one kind of hyphen, and without the invisible characters that come with pasted text.
CREATE FUNCTION plain_punctuation(key text) RETURNS text LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$
    SELECT CASE WHEN octet_length(key) = length(key) THEN replace(key, '`', '''') ELSE
        translate(key,
            E'`\u00B4\u02B9\u02BB\u02BC\u02BD\u2018\u2019\u201A\u201B\u2032\uFF07'
            '\u2010\u2011\u2012\u2013\u2014\u2015\u2212\uFE63\uFF0D'
            '\u00AD\u200B\u200E\u200F\u202A\u202B\u202C\u202D\u202E\u2060\u2066\u2067\u2068\u2069\uFEFF',
            repeat('''', 12) || repeat('-', 9))
    END
$$;

-- The key's own punctuation stays among the spellings, since an older binary searches for that.
ALTER FUNCTION spellings RENAME TO umlaut_spellings;
CREATE FUNCTION spellings(key text) RETURNS text LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$
    SELECT CASE WHEN plain_punctuation(key) = key THEN umlaut_spellings(key) ELSE
        umlaut_spellings(key) || E'\n' || umlaut_spellings(plain_punctuation(key))
    END
$$;

UPDATE user_search SET text = search_text(users) FROM users WHERE users.id = user_id AND plain_punctuation(text) <> text;
