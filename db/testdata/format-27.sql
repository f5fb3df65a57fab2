SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
CREATE EXTENSION IF NOT EXISTS pg_trgm WITH SCHEMA public;
CREATE TYPE public.history_action AS ENUM (
    'CREATED',
    'UPDATED',
    'PASSWORD_CHANGED',
    'DELETED',
    'UNBLOCKED',
    'SIGNED_OUT',
    'RESTORED',
    'ERASED'
);
CREATE TYPE public.history_door AS ENUM (
    'GRAPHQL',
    'REST',
    'IMPORT',
    'COMMAND_LINE'
);
CREATE DOMAIN public.offset_time AS text
	CONSTRAINT offset_time_check CHECK ((VALUE ~ '^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d{1,7})?(Z|[+-]\d\d:\d\d)$'::text));
CREATE DOMAIN public.optional_text AS text
	CONSTRAINT optional_text_check CHECK ((VALUE <> ''::text));
CREATE DOMAIN public.required_text AS text NOT NULL
	CONSTRAINT required_text_check CHECK (((btrim(VALUE, ' 	
'::text) <> ''::text) AND (length(VALUE) <= 256)));
CREATE DOMAIN public.short_text AS public.required_text
	CONSTRAINT short_text_check CHECK ((length((VALUE)::text) <= 100));
CREATE FUNCTION public.active_state() RETURNS integer
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    AS $$SELECT 1$$;
CREATE FUNCTION public.add_logout_notice() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    INSERT INTO logout_notices (sign_in_id, app_id, user_id)
        SELECT OLD.id, app_id, OLD.user_id FROM logout_receivers WHERE app_id = OLD.app_id ON CONFLICT DO NOTHING;
    RETURN NULL;
END $$;
CREATE FUNCTION public.add_to_search() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    INSERT INTO user_search SELECT found.* FROM added, search_row(added) AS found WHERE added.deleted_at IS NULL;
    RETURN NULL;
END $$;
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE public.users (
    id uuid NOT NULL,
    club_id uuid NOT NULL,
    user_name public.required_text,
    name_key text NOT NULL COLLATE pg_catalog."C",
    friendly_name public.short_text,
    friendly_key text NOT NULL COLLATE pg_catalog."C",
    notification_email public.required_text,
    email_key text NOT NULL COLLATE pg_catalog."C",
    person_id uuid,
    remarks public.optional_text,
    role_ids uuid[] NOT NULL,
    roles_key text NOT NULL COLLATE pg_catalog."C",
    account_state integer NOT NULL,
    last_password_change_on public.offset_time,
    force_password_change_next_logon boolean NOT NULL,
    email_confirmed boolean NOT NULL,
    language_id integer NOT NULL,
    password_hash public.optional_text,
    password_version integer DEFAULT 1 NOT NULL,
    version integer DEFAULT 1 NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    updated_at timestamp with time zone DEFAULT now() NOT NULL,
    deleted_at timestamp with time zone,
    name_variant integer DEFAULT 0 NOT NULL,
    erased_at timestamp with time zone,
    locale text,
    last_sign_in_at timestamp with time zone,
    has_second_factor boolean DEFAULT false NOT NULL,
    member_number text,
    number_key text COLLATE pg_catalog."C"
)
WITH (fillfactor='85');
CREATE FUNCTION public.app_admits(app_id uuid, u public.users) RETURNS boolean
    LANGUAGE sql STABLE
    AS $$
    SELECT (a.club_id = u.club_id) IS NOT FALSE AND (a.role_id IS NULL OR a.role_id = ANY (u.role_ids)) FROM apps AS a WHERE a.id = app_id
$$;
CREATE FUNCTION public.feed_epoch() RETURNS xid
    LANGUAGE plpgsql STABLE
    AS $$
DECLARE
    installed xid := (SELECT xmin FROM installation);
    here text := history_identity();
BEGIN
    IF here = (SELECT identity FROM history_origin) THEN
        RETURN installed;
    END IF;
    RETURN ('x' || left(encode(sha256(convert_to(here || '/' || installed, 'UTF8')), 'hex'), 8))::bit(32)::bigint::text::xid;
END $$;
CREATE FUNCTION public.find_session_of_app_sign_in() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
DECLARE
    holder uuid := (SELECT user_id FROM tokens WHERE id = NEW.id);
BEGIN
    SELECT id, hash INTO NEW.session_id, NEW.session_hash FROM tokens
        WHERE user_id = holder AND created_at = NEW.auth_time AND app_id IS NULL AND kind IS DISTINCT FROM 'API_TOKEN';
    NEW.session_id := coalesce(NEW.session_id, left(encode(sha256((holder::text || NEW.auth_time)::bytea), 'hex'), 32)::uuid);
    RETURN NEW;
END $$;
CREATE FUNCTION public.forget_name_variant() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    IF name_identity(NEW.name_key) <> name_identity(OLD.name_key) OR OLD.deleted_at IS NOT NULL THEN
        NEW.name_variant := 0;
    END IF;
    RETURN NEW;
END $$;
CREATE FUNCTION public.history_identity() RETURNS text
    LANGUAGE plpgsql STABLE
    AS $$
DECLARE
    cluster bigint := 0;
BEGIN
    IF has_function_privilege('pg_catalog.pg_control_system()', 'EXECUTE') THEN
        cluster := (pg_control_system()).system_identifier;
    END IF;
    RETURN cluster || '/' || pg_relation_filenode('user_history');
END $$;
CREATE FUNCTION public.holders_of(role uuid, club uuid) RETURNS TABLE(id uuid, is_deleted boolean)
    LANGUAGE sql STABLE
    AS $$
    SELECT id, false FROM users WHERE role = ANY (role_ids) AND deleted_at IS NULL AND (club IS NULL OR club_id = club)
    UNION ALL
    SELECT id, true FROM users WHERE role = ANY (role_ids) AND deleted_at IS NOT NULL AND (club IS NULL OR club_id = club)
$$;
CREATE TABLE public.roles (
    id uuid NOT NULL,
    key public.required_text,
    name public.required_text,
    name_key text NOT NULL COLLATE pg_catalog."C",
    club_id uuid,
    deleted_at timestamp with time zone
);
CREATE FUNCTION public.is_open_to(role public.roles, club uuid) RETURNS boolean
    LANGUAGE sql IMMUTABLE
    AS $$
    SELECT role.deleted_at IS NULL AND (role.club_id IS NULL OR role.club_id = club) IS TRUE
$$;
CREATE FUNCTION public.keep_history_in_feed() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    IF OLD.xmin = OLD.xid::xid AND NEW.xid = OLD.xid THEN
        NEW.edited_in := feed_epoch();
    END IF;
    RETURN NEW;
END $$;
CREATE FUNCTION public.keep_roles() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    RAISE 'roles are permanent, because users and their history name them' USING ERRCODE = 'restrict_violation';
END $$;
CREATE FUNCTION public.keep_system_administrator() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    PERFORM pg_advisory_xact_lock(hashtext('flsusers system administrators'));
    IF current_setting('transaction_isolation') = 'read committed' THEN
        PERFORM FROM active_system_administrators LIMIT 1;
    ELSE
        PERFORM FROM active_system_administrators LIMIT 1 FOR SHARE SKIP LOCKED;
    END IF;
    IF NOT FOUND THEN
        RAISE 'the last active system administrator must stay'
            USING ERRCODE = 'check_violation', CONSTRAINT = 'users_keep_system_administrator';
    END IF;
    RETURN NULL;
END $$;
CREATE FUNCTION public.leading_roles() RETURNS uuid[]
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    AS $$
    SELECT privileged_roles() || '92750a21-9bcd-ffff-2343-23b44724019b'::uuid
$$;
CREATE FUNCTION public.list_departure() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    INSERT INTO departures VALUES (OLD.club_id, NEW.id, NEW.version) ON CONFLICT DO NOTHING;
    RETURN NULL;
END $$;
CREATE FUNCTION public.locked_state() RETURNS integer
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    AS $$SELECT 2$$;
CREATE FUNCTION public.look_up_app_role() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    PERFORM FROM roles WHERE id = NEW.role_id AND is_open_to(roles, NEW.club_id) FOR KEY SHARE;
    IF NOT FOUND THEN
        RAISE 'the role is unknown, deleted or of another club' USING ERRCODE = 'foreign_key_violation', CONSTRAINT = 'apps_role_exists';
    END IF;
    RETURN NEW;
END $$;
CREATE FUNCTION public.look_up_roles() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
DECLARE
    known integer;
BEGIN
    PERFORM FROM roles WHERE id = ANY (NEW.role_ids) AND key LIKE 'custom-%' FOR SHARE;
    SELECT count(*), coalesce(left(string_agg(name_key, ', ' ORDER BY array_position(NEW.role_ids, id)), 90), '')
    INTO known, NEW.roles_key FROM roles WHERE id = ANY (NEW.role_ids) AND is_open_to(roles, NEW.club_id);
    IF known <> cardinality(NEW.role_ids) THEN
        RAISE 'a role is unknown, repeated, deleted or of another club'
            USING ERRCODE = 'foreign_key_violation', CONSTRAINT = 'users_roles_exist';
    END IF;
    RETURN NEW;
END $$;
CREATE FUNCTION public.name_identity(key text) RETURNS text
    LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE
    AS $$
BEGIN
    IF octet_length(key) = length(key) THEN -- Only ASCII.
        RETURN btrim(key, E' \t\n\013\f\r');
    END IF;
    key := regexp_replace(key,
        '[\u00AD\u034F\u0600-\u0605\u061C\u06DD\u070F\u0890\u0891\u08E2\u115F\u1160\u17B4\u17B5\u180B-\u180F\u200B-\u200F'
        '\u202A-\u202E\u2060-\u206F\u3164\uFE00-\uFE0F\uFEFF\uFFA0\uFFF0-\uFFFB\U000110BD\U000110CD\U00013430-\U0001343F'
        '\U0001BCA0-\U0001BCA3\U0001D173-\U0001D17A\U000E0000-\U000E0FFF]', '', 'g');
    key := btrim(key, E' \t\n\013\f\r\u0085\u00A0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200A'
        '\u2028\u2029\u202F\u205F\u3000');
    RETURN normalize(key, NFD);
END $$;
CREATE FUNCTION public.name_tag(name_hash bytea) RETURNS bigint
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    AS $$
    SELECT ('x' || encode(substr(name_hash, 1, 8), 'hex'))::bit(64)::bigint
$$;
CREATE FUNCTION public.plain_key(key text) RETURNS text
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    AS $$
    SELECT CASE WHEN octet_length(key) = length(key) THEN key ELSE
        replace(replace(translate(
            regexp_replace(key, '[\u0300-\u036F\u1AB0-\u1AFF\u1DC0-\u1DFF\u20D0-\u20FF\uFE20-\uFE2F]', '', 'g'),
            'øłıđðħŧƀǥɨƶ', 'oliddhtbgiz'), 'æ', 'ae'), 'œ', 'oe')
    END
$$;
CREATE FUNCTION public.plain_punctuation(key text) RETURNS text
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    AS $$
    SELECT CASE WHEN octet_length(key) = length(key) THEN replace(key, '`', '''') ELSE
        translate(key,
            E'`\u00B4\u02B9\u02BB\u02BC\u02BD\u2018\u2019\u201A\u201B\u2032\uFF07'
            '\u2010\u2011\u2012\u2013\u2014\u2015\u2212\uFE63\uFF0D'
            '\u00AD\u200B\u200E\u200F\u202A\u202B\u202C\u202D\u202E\u2060\u2066\u2067\u2068\u2069\uFEFF',
            repeat('''', 12) || repeat('-', 9))
    END
$$;
CREATE FUNCTION public.privileged_roles() RETURNS uuid[]
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    AS $$
    SELECT ARRAY[system_administrator(), '7b1ea495-c1c2-49ec-8859-93c5817704a8']
$$;
CREATE FUNCTION public.refuse_deleted_club() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    IF NEW.club_id IS NULL OR TG_OP = 'UPDATE' AND NEW.club_id = OLD.club_id THEN
        RETURN NEW;
    END IF;
    PERFORM FROM clubs WHERE id = NEW.club_id AND deleted_at IS NULL FOR KEY SHARE;
    IF NOT FOUND THEN
        RAISE 'the club is unknown or deleted' USING ERRCODE = 'foreign_key_violation', CONSTRAINT = TG_TABLE_NAME || '_club_exists';
    END IF;
    RETURN NEW;
END $$;
CREATE FUNCTION public.resort_role_holders() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
DECLARE
    holders uuid[] := ARRAY(SELECT id FROM holders_of(NEW.id, NEW.club_id));
BEGIN
    PERFORM FROM users WHERE id = ANY (holders) FOR NO KEY UPDATE;
    UPDATE users SET roles_key = (
        SELECT left(string_agg(roles.name_key, ', ' ORDER BY array_position(role_ids, roles.id)), 90) FROM roles WHERE roles.id = ANY (role_ids)
    ) WHERE id = ANY (holders) AND NEW.id = ANY (role_ids);
    RETURN NULL;
END $$;
CREATE TABLE public.user_search (
    user_id uuid NOT NULL,
    name_tag bigint NOT NULL,
    account_state integer NOT NULL,
    has_password boolean NOT NULL,
    email_confirmed boolean NOT NULL,
    has_second_factor boolean NOT NULL,
    text text NOT NULL COLLATE pg_catalog."C",
    role_ids uuid[] NOT NULL,
    last_sign_in_at timestamp with time zone
);
CREATE FUNCTION public.search_row(u public.users) RETURNS SETOF public.user_search
    LANGUAGE sql STABLE PARALLEL SAFE
    AS $$
    SELECT u.id, name_tag(sha256(convert_to(u.name_key, 'UTF8'))), u.account_state, u.password_hash IS NOT NULL,
        u.email_confirmed, u.has_second_factor, search_text(u), u.role_ids, u.last_sign_in_at
$$;
CREATE FUNCTION public.search_text(u public.users) RETURNS text
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    AS $$
    SELECT spellings(u.name_key) || E'\n' || spellings(u.friendly_key) || E'\n' || spellings(u.email_key)
        || CASE WHEN u.number_key IS NULL THEN '' ELSE E'\n' || spellings(u.number_key) END
$$;
CREATE FUNCTION public.spellings(key text) RETURNS text
    LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE
    AS $$
DECLARE
    plain text := plain_punctuation(key);
    lines text := umlaut_spellings(key);
BEGIN
    IF plain <> key THEN
        lines := lines || E'\n' || umlaut_spellings(plain);
    END IF;
    IF strpos(plain, '''') > 0 THEN
        lines := lines || E'\n' || umlaut_spellings(replace(plain, '''', ''));
    END IF;
    RETURN lines;
END $$;
CREATE FUNCTION public.state_name_key(state integer) RETURNS text
    LANGUAGE sql IMMUTABLE
    AS $$
    SELECT CASE state WHEN 1 THEN 'aktiv' WHEN 2 THEN 'gesperrt' WHEN 10 THEN 'deaktiviert' ELSE '' END
$$;
CREATE FUNCTION public.system_administrator() RETURNS uuid
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    AS $$
    SELECT '56352545-2454-3453-2343-c74244653451'::uuid
$$;
CREATE FUNCTION public.umlaut_spellings(key text) RETURNS text
    LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE
    AS $$
DECLARE
    parts text[];
    lines text[];
BEGIN
    IF strpos(key, E'\u0308') = 0 THEN
        RETURN plain_key(key);
    END IF;
    parts := regexp_split_to_array(key, '(?<=[aou])\u0308');
    IF cardinality(parts) > 5 THEN -- Too many to mix.
        RETURN plain_key(key || E'\n' || array_to_string(parts, 'e'));
    END IF;
    lines := parts[1:1];
    FOR i IN 2..cardinality(parts) LOOP
        lines := ARRAY(SELECT line || e || parts[i] FROM unnest(lines) AS line, unnest(ARRAY['', 'e']) AS e);
    END LOOP;
    RETURN plain_key(array_to_string(lines, E'\n'));
END $$;
CREATE FUNCTION public.update_search() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    IF NEW.deleted_at IS NOT NULL THEN
        DELETE FROM user_search WHERE user_id = NEW.id;
    ELSIF OLD.deleted_at IS NOT NULL THEN
        INSERT INTO user_search SELECT * FROM search_row(NEW);
    ELSE
        UPDATE user_search
        SET (user_id, name_tag, account_state, has_password, email_confirmed, has_second_factor, text, role_ids, last_sign_in_at) =
            (SELECT * FROM search_row(NEW))
        WHERE user_id = NEW.id;
    END IF;
    RETURN NULL;
END $$;
CREATE FUNCTION public.void_handed_over_codes() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    DELETE FROM codes WHERE user_id = NEW.id AND members_only;
    RETURN NULL;
END $$;
CREATE VIEW public.active_system_administrators AS
 SELECT users.id
   FROM public.users
  WHERE ((users.deleted_at IS NULL) AND (users.account_state = public.active_state()) AND (public.system_administrator() = ANY (users.role_ids)));
CREATE TABLE public.alert_mailboxes (
    recipient_id uuid NOT NULL,
    address text NOT NULL,
    due_at timestamp with time zone NOT NULL,
    failures integer DEFAULT 0 NOT NULL,
    trouble text
);
CREATE TABLE public.app_confirmations (
    id uuid NOT NULL,
    session_id uuid NOT NULL,
    request_hash bytea NOT NULL,
    asked_at timestamp with time zone DEFAULT now() NOT NULL,
    answered_at timestamp with time zone
);
CREATE TABLE public.app_sign_ins (
    id uuid NOT NULL,
    code_hash bytea NOT NULL,
    redirect_uri text NOT NULL,
    scope text NOT NULL,
    nonce text NOT NULL,
    challenge text NOT NULL,
    auth_time timestamp with time zone NOT NULL,
    used_second_factor boolean NOT NULL,
    chain jsonb DEFAULT '{}'::jsonb NOT NULL,
    session_id uuid,
    session_hash bytea,
    former_session_hash bytea
);
CREATE TABLE public.apps (
    id uuid NOT NULL,
    name text NOT NULL,
    redirect_uris text[] NOT NULL,
    signed_out_uris text[] NOT NULL,
    secret_hash bytea,
    may_use_api boolean NOT NULL,
    may_administer boolean NOT NULL,
    club_id uuid,
    role_id uuid,
    maker_id uuid NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    confirms_account boolean DEFAULT false NOT NULL,
    needs_proved_address boolean DEFAULT false NOT NULL,
    home_url text
);
CREATE TABLE public.clubs (
    id uuid NOT NULL,
    name public.required_text,
    name_key text NOT NULL COLLATE pg_catalog."C",
    deleted_at timestamp with time zone
);
CREATE TABLE public.codes (
    hash bytea NOT NULL,
    user_id uuid NOT NULL,
    purpose text NOT NULL,
    expires_at timestamp with time zone NOT NULL,
    maker_id uuid,
    delivery_id bigint,
    token_id uuid,
    token_kind text,
    members_only boolean DEFAULT false NOT NULL,
    CONSTRAINT codes_hash_check CHECK ((length(hash) = 32)),
    CONSTRAINT codes_purpose_check CHECK ((purpose = ANY (ARRAY['INVITATION'::text, 'HANDED_OVER'::text, 'RESET'::text, 'NEW_ADDRESS'::text, 'SPENT'::text])))
);
CREATE TABLE public.deliveries (
    id bigint NOT NULL,
    user_id uuid NOT NULL,
    kind text NOT NULL,
    state text NOT NULL,
    at timestamp with time zone DEFAULT clock_timestamp() NOT NULL,
    actor_id uuid,
    address text DEFAULT ''::text NOT NULL,
    link text DEFAULT ''::text NOT NULL,
    expires_at timestamp with time zone,
    reason text,
    is_capped boolean DEFAULT false NOT NULL,
    is_awaited boolean DEFAULT false NOT NULL,
    attempts integer DEFAULT 0 NOT NULL,
    due_at timestamp with time zone DEFAULT now() NOT NULL,
    club_id uuid DEFAULT '00000000-0000-0000-0000-000000000000'::uuid NOT NULL,
    locale text DEFAULT ''::text NOT NULL,
    needs_sign_in boolean DEFAULT false NOT NULL,
    tried_at timestamp with time zone,
    doubted_at timestamp with time zone,
    doubted_code text DEFAULT ''::text NOT NULL,
    put_off_since timestamp with time zone,
    CONSTRAINT deliveries_kind_check CHECK ((kind = ANY (ARRAY['INVITATION'::text, 'RESET'::text, 'PASSWORD_LINK'::text, 'ADDRESS_REQUEST'::text, 'PASSWORD_CHANGED'::text, 'ADDRESS_CHANGED'::text, 'SECOND_FACTOR_ON'::text, 'SECOND_FACTOR_OFF'::text]))),
    CONSTRAINT deliveries_state_check CHECK ((state = ANY (ARRAY['QUEUED'::text, 'SENT'::text, 'REFUSED'::text, 'HANDED_OVER'::text, 'USED'::text, 'EXPIRED'::text])))
);
ALTER TABLE public.deliveries ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.deliveries_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.departures (
    club_id uuid NOT NULL,
    user_id uuid NOT NULL,
    version integer NOT NULL
);
CREATE TABLE public.history_origin (
    identity text
);
CREATE TABLE public.installation (
    only_row boolean DEFAULT true NOT NULL,
    demo boolean DEFAULT false NOT NULL,
    last_backup_at timestamp with time zone,
    CONSTRAINT installation_only_row_check CHECK (only_row)
);
CREATE TABLE public.logout_notices (
    sign_in_id uuid NOT NULL,
    app_id uuid NOT NULL,
    user_id uuid NOT NULL,
    ended_at timestamp with time zone DEFAULT now() NOT NULL,
    failures integer DEFAULT 0 NOT NULL,
    due_at timestamp with time zone DEFAULT now() NOT NULL
);
CREATE TABLE public.logout_receivers (
    app_id uuid NOT NULL,
    uri text NOT NULL,
    due_at timestamp with time zone DEFAULT now() NOT NULL,
    trouble text,
    trouble_status integer,
    trouble_since timestamp with time zone
);
CREATE TABLE public.mail_queue (
    id bigint NOT NULL,
    user_id uuid NOT NULL,
    kind text NOT NULL,
    address text NOT NULL,
    link text NOT NULL,
    queued_at timestamp with time zone DEFAULT now() NOT NULL,
    attempts integer DEFAULT 0 NOT NULL,
    due_at timestamp with time zone DEFAULT now() NOT NULL,
    CONSTRAINT mail_queue_kind_check CHECK ((kind = ANY (ARRAY['INVITATION'::text, 'RESET'::text, 'PASSWORD_CHANGED'::text, 'ADDRESS_CHANGED'::text])))
);
ALTER TABLE public.mail_queue ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.mail_queue_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.mail_trouble (
    only_row boolean DEFAULT true NOT NULL,
    since timestamp with time zone DEFAULT now() NOT NULL,
    reason text NOT NULL,
    attempts integer NOT NULL,
    retry_at timestamp with time zone NOT NULL,
    seen_id bigint,
    CONSTRAINT mail_trouble_only_row_check CHECK (only_row)
);
CREATE TABLE public.password_attempts (
    name_hash bytea NOT NULL,
    attempts integer NOT NULL,
    last_at timestamp with time zone NOT NULL
);
CREATE TABLE public.proved_addresses (
    user_id uuid NOT NULL,
    address_hash bytea NOT NULL,
    key_hash bytea NOT NULL
);
CREATE TABLE public.reset_requests (
    user_id uuid NOT NULL,
    times timestamp with time zone[] NOT NULL
);
CREATE TABLE public.retry_keys (
    hash bytea NOT NULL,
    request_hash bytea NOT NULL,
    ids uuid[] NOT NULL,
    expires_at timestamp with time zone DEFAULT (now() + '24:00:00'::interval) NOT NULL,
    meaning_hash bytea
);
CREATE TABLE public.schema_migrations (
    version integer NOT NULL,
    applied_at timestamp with time zone DEFAULT now() NOT NULL
);
CREATE TABLE public.second_factors (
    user_id uuid NOT NULL,
    secret text NOT NULL,
    begun_by bytea NOT NULL,
    last_step bigint DEFAULT 0 NOT NULL,
    recovery_hashes bytea[] DEFAULT '{}'::bytea[] NOT NULL
);
CREATE TABLE public.security_alerts (
    id bigint NOT NULL,
    recipient_id uuid NOT NULL,
    address text NOT NULL,
    kind text NOT NULL,
    at timestamp with time zone DEFAULT now() NOT NULL,
    actor_id uuid,
    actor_user_name text,
    subject_name text NOT NULL
);
ALTER TABLE public.security_alerts ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.security_alerts_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.security_events (
    id bigint NOT NULL,
    kind text NOT NULL,
    at timestamp with time zone DEFAULT clock_timestamp() NOT NULL,
    actor_id uuid,
    actor_user_name text,
    user_id uuid,
    club_id uuid,
    subject_id uuid,
    subject_name text,
    cause text,
    fields jsonb,
    hour timestamp with time zone,
    count integer DEFAULT 1 NOT NULL,
    device text,
    request_id text
);
ALTER TABLE public.security_events ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.security_events_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.sign_in_record (
    only_row boolean DEFAULT true NOT NULL,
    since timestamp with time zone DEFAULT now() NOT NULL,
    CONSTRAINT sign_in_record_only_row_check CHECK (only_row)
);
CREATE TABLE public.signing_keys (
    number bigint NOT NULL,
    id text NOT NULL,
    private_key bytea NOT NULL,
    retired_at timestamp with time zone
);
ALTER TABLE public.signing_keys ALTER COLUMN number ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.signing_keys_number_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.submissions (
    sender_hash bytea NOT NULL,
    form_hash bytea NOT NULL,
    outcome bytea,
    expires_at timestamp with time zone NOT NULL
);
CREATE TABLE public.tokens (
    hash bytea NOT NULL,
    user_id uuid NOT NULL,
    expires_at timestamp with time zone NOT NULL,
    id uuid DEFAULT gen_random_uuid() NOT NULL,
    kind text,
    name text,
    read_only boolean DEFAULT false NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    members_only boolean DEFAULT false NOT NULL,
    last_used_at timestamp with time zone,
    device text,
    app_id uuid,
    parent_id uuid,
    use_recorded_since timestamp with time zone DEFAULT now() NOT NULL,
    CONSTRAINT tokens_hash_check CHECK ((length(hash) = 32)),
    CONSTRAINT tokens_kind_check CHECK ((kind = ANY (ARRAY['SIGN_IN'::text, 'API_TOKEN'::text])))
);
CREATE TABLE public.user_history (
    user_id uuid NOT NULL,
    version integer NOT NULL,
    at timestamp with time zone DEFAULT clock_timestamp() NOT NULL,
    xid xid8 DEFAULT pg_current_xact_id() NOT NULL,
    action public.history_action NOT NULL,
    door public.history_door NOT NULL,
    actor_id uuid,
    fields jsonb NOT NULL,
    edited_in xid,
    undone_version integer
);
CREATE TABLE public.webhooks (
    id uuid NOT NULL,
    url text NOT NULL,
    club_id uuid,
    secret text NOT NULL,
    maker_id uuid NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    cursor text NOT NULL,
    last_delivered_at timestamp with time zone,
    trouble text,
    trouble_status integer,
    trouble_since timestamp with time zone,
    attempts integer DEFAULT 0 NOT NULL,
    due_at timestamp with time zone DEFAULT now() NOT NULL,
    lease uuid,
    leased_until timestamp with time zone DEFAULT '1970-01-01 00:00:00+00'::timestamp with time zone NOT NULL
);
INSERT INTO public.alert_mailboxes VALUES ('de000000-0000-4000-8000-000000000001', 'alerts@example.org', '9999-01-01 00:00:00+00', 0, NULL);
INSERT INTO public.app_sign_ins VALUES ('eaa021a6-ad70-4d28-9bd0-856fe1824926', '\x3e0a7d00d999fc50d4119c45ce49f51d0290eba0c752d828be05bd68b1d70275', 'https://app.example.org/back', 'openid', '', 'E9Melhoa2OwvFrEMTJguCHaoeK1t8URWbuGJSstw-cM', '2027-01-02 13:05:25.326667+00', false, '{"present": "Y57Q9tOErOSfJ6F4tIeb0ldnV4BVT1Gx9VWUy8HzS3Y="}', 'd27daf97-bb24-4493-b229-27d2f1ef00e6', '\x1264660b31e3b44ad1d8113e2a7b626268c782678a40fbc003a51f8a31b490cd', NULL);
INSERT INTO public.apps VALUES ('e5efdc10-c0dc-41cd-a4d6-2c1672ed2723', 'Wiki', '{https://app.example.org/back}', '{}', '\x2e62c2f95de2b9ba036dc69d4b14dc3bc01aa12df128858e0c7f88dd500cb877', false, false, NULL, NULL, 'de000000-0000-4000-8000-000000000001', '2027-01-02 13:05:25.349328+00', false, false, NULL);
INSERT INTO public.apps VALUES ('b4e1ff76-46f9-4789-9ec9-eeec9f7143f4', 'Minutes', '{https://app.example.org/back}', '{}', '\x236a7d2762b584f3df81328cf7c7bf0efd7ccea1ab5bc88c97efa86067c14210', false, false, NULL, NULL, 'de000000-0000-4000-8000-000000000001', '2027-01-02 13:05:25.650667+00', false, false, 'https://minutes.invalid/');
INSERT INTO public.clubs VALUES ('8e290e99-b267-430c-a98d-9f61a5a99cad', 'Demo Gliding Club', 'demo gliding club', NULL);
INSERT INTO public.clubs VALUES ('c1000000-0000-4000-8000-000000000002', 'Other Gliding Club', 'other gliding club', NULL);
INSERT INTO public.clubs VALUES ('11111111-aaaa-4aaa-8aaa-000000000001', 'Segelfluggruppe Süd', 'segelfluggruppe süd', NULL);
INSERT INTO public.clubs VALUES ('11111111-aaaa-4aaa-8aaa-000000000002', 'Club de vol à voile', 'club de vol à voile', NULL);
INSERT INTO public.clubs VALUES ('da662cd9-5fc8-4176-8dab-b2a141d4d359', 'Closed', 'closed', '2027-01-02 13:05:25.463271+00');
INSERT INTO public.codes VALUES ('\x0ae651799480420317536ac9465cd7296791b36afe2a401ba49869df406e1d63', '6d44b80b-0124-41c6-80b7-f262ff151923', 'NEW_ADDRESS', '9999-01-01 00:00:00+00', NULL, 2, NULL, NULL, false);
INSERT INTO public.codes VALUES ('\x3d96a458120e68868ccca6bad66be3fc8df4627a6b7372d69b98d3ba7688774d', 'de000000-0000-4000-8000-000000000003', 'HANDED_OVER', 'infinity', 'de000000-0000-4000-8000-000000000001', 3, '8f2acb1a-06f7-47e5-b1aa-66fa03156bcb', 'SIGN_IN', false);
INSERT INTO public.deliveries OVERRIDING SYSTEM VALUE VALUES (1, '6d44b80b-0124-41c6-80b7-f262ff151923', 'SECOND_FACTOR_ON', 'SENT', '2027-01-02 13:05:24.798355+00', '6d44b80b-0124-41c6-80b7-f262ff151923', 'user@example.org', '', NULL, NULL, true, false, 1, '2027-01-02 13:05:33.255895+00', '8e290e99-b267-430c-a98d-9f61a5a99cad', '', false, '2027-01-02 13:05:25.255895+00', NULL, '', NULL);
INSERT INTO public.deliveries OVERRIDING SYSTEM VALUE VALUES (2, '6d44b80b-0124-41c6-80b7-f262ff151923', 'ADDRESS_REQUEST', 'SENT', '2027-01-02 13:05:24.853894+00', '6d44b80b-0124-41c6-80b7-f262ff151923', 'new@example.org', '', '9999-01-01 00:00:00+00', NULL, true, true, 1, '2027-01-02 13:05:33.249099+00', '8e290e99-b267-430c-a98d-9f61a5a99cad', '', false, '2027-01-02 13:05:25.249099+00', NULL, '', NULL);
INSERT INTO public.deliveries OVERRIDING SYSTEM VALUE VALUES (3, 'de000000-0000-4000-8000-000000000003', 'PASSWORD_LINK', 'HANDED_OVER', '2027-01-02 13:05:25.279225+00', 'de000000-0000-4000-8000-000000000001', '', '', '2027-01-03 13:05:25.27818+00', NULL, false, false, 0, '2027-01-02 13:05:25.27818+00', '00000000-0000-0000-0000-000000000000', '', false, NULL, NULL, '', NULL);
INSERT INTO public.deliveries OVERRIDING SYSTEM VALUE VALUES (4, 'b4e076fa-6430-4625-aac1-21678a119ffd', 'INVITATION', 'QUEUED', '2027-01-02 13:05:25.282537+00', NULL, 'user@example.org', '', NULL, NULL, false, false, 0, '2027-01-02 13:05:25.28244+00', '00000000-0000-0000-0000-000000000000', '', false, NULL, NULL, '', NULL);
INSERT INTO public.departures VALUES ('8e290e99-b267-430c-a98d-9f61a5a99cad', '60a3e711-7553-4766-afd4-82c798dd3226', 2);
INSERT INTO public.history_origin VALUES ('7726195720096749194/16563');
INSERT INTO public.installation VALUES (true, true, '2027-01-01 00:00:00+00');
INSERT INTO public.logout_notices VALUES ('0f3204f7-c016-4c26-9f76-3527544a553f', 'b4e1ff76-46f9-4789-9ec9-eeec9f7143f4', '60a3e711-7553-4766-afd4-82c798dd3226', '9999-01-01 00:00:00+00', 0, '9999-01-01 00:00:00+00');
INSERT INTO public.logout_receivers VALUES ('b4e1ff76-46f9-4789-9ec9-eeec9f7143f4', 'https://minutes.invalid/out', '9999-01-01 00:00:00+00', NULL, NULL, NULL);
INSERT INTO public.password_attempts VALUES ('\x6973dddd3ef9cb6a2932702f31777faad9c9bf3124d147a84f31aadb6d139546', 5, 'infinity');
INSERT INTO public.password_attempts VALUES ('\xe7da2135b6d3a82d5242bbb5d7b8534e5841356c6973e1d479ce41e41dd6215b', 0, '2027-01-02 13:05:24.836209+00');
INSERT INTO public.proved_addresses VALUES ('88738891-f8fd-4340-b70d-f9c87e982478', '\xd159ef624ed86697b4f1f3ff086aacddfdfd42d463a8003694f775e1e2d95e2c', '\xd159ef624ed86697b4f1f3ff086aacddfdfd42d463a8003694f775e1e2d95e2c');
INSERT INTO public.retry_keys VALUES ('\xa05f8a81ca8e0bc4ec8032826476bd26e1ae8c4b4a7a5067bddd4259165a1648', '\x5a166c49dcba3d3c753630145e59553ec18a04e37ae1a00ee8c3438019b6b8bf', '{f86a16ee-bf1f-45fd-8490-2094e9c09ec1}', '9999-01-01 00:00:00+00', NULL);
INSERT INTO public.roles VALUES ('56352545-2454-3453-2343-c74244653451', 'SystemAdministrator', 'System Administrator', 'system administrator', NULL, NULL);
INSERT INTO public.roles VALUES ('92750a21-9bcd-ffff-2343-23b44724019b', 'ClubAdministrator', 'Vereins-Administrator', 'vereins-administrator', NULL, NULL);
INSERT INTO public.roles VALUES ('187a8729-92bc-2932-ac83-15f14724019b', 'FlightOperator', 'Segelflugleiter', 'segelflugleiter', NULL, NULL);
INSERT INTO public.roles VALUES ('7b1ea495-c1c2-49ec-8859-93c5817704a8', 'WorkflowExecutor', 'Workflow Executor', 'workflow executor', NULL, NULL);
INSERT INTO public.roles VALUES ('02ae20ad-c15d-4e1c-b9f6-96c36d633cda', 'SampleRole1', 'Sample Role 1', 'sample role 1', NULL, NULL);
INSERT INTO public.roles VALUES ('ac7d434e-18ee-4e64-8f0c-f577e3d822f8', 'SampleRole2', 'Sample Role 2', 'sample role 2', NULL, NULL);
INSERT INTO public.roles VALUES ('33333333-cccc-4ccc-8ccc-000000000001', 'WinchOperator', 'Windenführer', 'windenführer', NULL, NULL);
INSERT INTO public.roles VALUES ('0c90eb4b-bcb7-402e-8fd4-dcfb9ca4bd0e', 'custom-tow-pilot', 'Tow pilot', 'tow pilot', NULL, NULL);
INSERT INTO public.roles VALUES ('e6b2e002-404d-453e-8b54-da23f48fecc2', 'custom-board-l3aa4jn4axhe', 'Board', 'board', 'c1000000-0000-4000-8000-000000000002', NULL);
INSERT INTO public.roles VALUES ('a3894237-ff2b-477b-ad03-668043878005', 'custom-dropped', 'Dropped', 'dropped', NULL, '2027-01-02 13:05:25.459495+00');
INSERT INTO public.schema_migrations VALUES (1, '2027-01-02 13:05:22.91448+00');
INSERT INTO public.schema_migrations VALUES (2, '2027-01-02 13:05:22.91448+00');
INSERT INTO public.schema_migrations VALUES (3, '2027-01-02 13:05:22.91448+00');
INSERT INTO public.schema_migrations VALUES (4, '2027-01-02 13:05:22.91448+00');
INSERT INTO public.schema_migrations VALUES (5, '2027-01-02 13:05:22.91448+00');
INSERT INTO public.schema_migrations VALUES (6, '2027-01-02 13:05:22.91448+00');
INSERT INTO public.schema_migrations VALUES (7, '2027-01-02 13:05:22.91448+00');
INSERT INTO public.schema_migrations VALUES (8, '2027-01-02 13:05:22.91448+00');
INSERT INTO public.schema_migrations VALUES (9, '2027-01-02 13:05:22.91448+00');
INSERT INTO public.schema_migrations VALUES (10, '2027-01-02 13:05:22.91448+00');
INSERT INTO public.schema_migrations VALUES (11, '2027-01-02 13:05:22.91448+00');
INSERT INTO public.schema_migrations VALUES (12, '2027-01-02 13:05:22.91448+00');
INSERT INTO public.schema_migrations VALUES (13, '2027-01-02 13:05:22.91448+00');
INSERT INTO public.schema_migrations VALUES (14, '2027-01-02 13:05:22.91448+00');
INSERT INTO public.schema_migrations VALUES (15, '2027-01-02 13:05:22.91448+00');
INSERT INTO public.schema_migrations VALUES (16, '2027-01-02 13:05:22.91448+00');
INSERT INTO public.schema_migrations VALUES (17, '2027-01-02 13:05:22.91448+00');
INSERT INTO public.schema_migrations VALUES (18, '2027-01-02 13:05:22.91448+00');
INSERT INTO public.schema_migrations VALUES (19, '2027-01-02 13:05:22.91448+00');
INSERT INTO public.schema_migrations VALUES (20, '2027-01-02 13:05:22.91448+00');
INSERT INTO public.schema_migrations VALUES (21, '2027-01-02 13:05:22.91448+00');
INSERT INTO public.schema_migrations VALUES (22, '2027-01-02 13:05:22.91448+00');
INSERT INTO public.schema_migrations VALUES (23, '2027-01-02 13:05:22.91448+00');
INSERT INTO public.schema_migrations VALUES (24, '2027-01-02 13:05:22.91448+00');
INSERT INTO public.schema_migrations VALUES (25, '2027-01-02 13:05:22.91448+00');
INSERT INTO public.schema_migrations VALUES (26, '2027-01-02 13:05:22.91448+00');
INSERT INTO public.schema_migrations VALUES (27, '2027-01-02 13:05:22.91448+00');
INSERT INTO public.second_factors VALUES ('6d44b80b-0124-41c6-80b7-f262ff151923', 'JBSWY3DPEHPK3PXPJBSWY3DPEHPK3PXP', '\xd708a5f17eb4828bb4c6f0290f8240e27f70d776e036db0430e57a85ac2788af', 0, '{"\\xa8be782e5298aaf8d1d14c3ff3fd7254fc94fe88dc674b169bd3c1719dfc85ea","\\xc697274128e7a7ada20068445ed4c67e594b8ad11da8e3d8016597fbc995f8c0","\\xa6658f15f8096bba003b26c190e5b3642444ffcc0029a41f879b3cff975724be","\\x55a4a31568a9298ed0fa10c7a09e5267d4b7efb13c43c4039a472a08be2c5827","\\xf848d66a5d735ebf032a45712ed22cf230e1dda984882bfc94d20288298f6109","\\x2a53f05f40da0358bf83644c342d2ef3684ed3c6295d45899a931653b5947a63","\\xee0172a758477297d30b8d0d0d47e0c14e043abcb712622fd229fa00ca3e29b8","\\x130f21e072ba941680aeabb05a30968c0ae8a5a2b204f0325918b2e15af89af3","\\xe2e3cf3be27ab6cab855579b583633e0831edb3ab283f0804a45c8182b6cd3a5","\\x38647d77b33fc0424c786300d9a2371261f30ad05d57ca0d451324687ba9ee80"}');
INSERT INTO public.security_alerts OVERRIDING SYSTEM VALUE VALUES (1, 'de000000-0000-4000-8000-000000000001', 'admin@example.org', 'APP_CREATED', '2027-01-02 13:05:25.349328+00', 'de000000-0000-4000-8000-000000000001', 'admin', 'Wiki');
INSERT INTO public.security_alerts OVERRIDING SYSTEM VALUE VALUES (2, 'de000000-0000-4000-8000-000000000001', 'admin@example.org', 'WEBHOOK_CREATED', '2027-01-02 13:05:25.452449+00', 'de000000-0000-4000-8000-000000000001', 'admin', 'hook.invalid');
INSERT INTO public.security_alerts OVERRIDING SYSTEM VALUE VALUES (3, 'de000000-0000-4000-8000-000000000001', 'admin@example.org', 'CLUB_DELETED', '2027-01-02 13:05:25.463271+00', 'de000000-0000-4000-8000-000000000001', 'admin', 'Closed');
INSERT INTO public.security_alerts OVERRIDING SYSTEM VALUE VALUES (4, 'de000000-0000-4000-8000-000000000001', 'admin@example.org', 'APP_CREATED', '2027-01-02 13:05:25.650667+00', 'de000000-0000-4000-8000-000000000001', 'admin', 'Minutes');
INSERT INTO public.security_alerts OVERRIDING SYSTEM VALUE VALUES (5, 'de000000-0000-4000-8000-000000000001', 'alerts@example.org', 'APP_CREATED', '9999-01-01 00:00:00+00', NULL, NULL, 'Minutes');
INSERT INTO public.security_events OVERRIDING SYSTEM VALUE VALUES (1, 'CLUB_CREATED', '9027-01-02 13:05:22.999256+00', NULL, NULL, NULL, '8e290e99-b267-430c-a98d-9f61a5a99cad', '8e290e99-b267-430c-a98d-9f61a5a99cad', 'Demo Gliding Club', NULL, NULL, NULL, 1, NULL, NULL);
INSERT INTO public.security_events OVERRIDING SYSTEM VALUE VALUES (2, 'CLUB_CREATED', '9027-01-02 13:05:22.999837+00', NULL, NULL, NULL, 'c1000000-0000-4000-8000-000000000002', 'c1000000-0000-4000-8000-000000000002', 'Other Gliding Club', NULL, NULL, NULL, 1, NULL, NULL);
INSERT INTO public.security_events OVERRIDING SYSTEM VALUE VALUES (3, 'ROLE_CREATED', '9027-01-02 13:05:23.000557+00', NULL, NULL, NULL, NULL, '02ae20ad-c15d-4e1c-b9f6-96c36d633cda', 'Sample Role 1', NULL, NULL, NULL, 1, NULL, NULL);
INSERT INTO public.security_events OVERRIDING SYSTEM VALUE VALUES (4, 'ROLE_CREATED', '9027-01-02 13:05:23.000794+00', NULL, NULL, NULL, NULL, 'ac7d434e-18ee-4e64-8f0c-f577e3d822f8', 'Sample Role 2', NULL, NULL, NULL, 1, NULL, NULL);
INSERT INTO public.security_events OVERRIDING SYSTEM VALUE VALUES (5, 'CLUB_CREATED', '9027-01-02 13:05:24.572314+00', NULL, NULL, NULL, '11111111-aaaa-4aaa-8aaa-000000000001', '11111111-aaaa-4aaa-8aaa-000000000001', 'Segelfluggruppe Süd', NULL, NULL, NULL, 1, NULL, NULL);
INSERT INTO public.security_events OVERRIDING SYSTEM VALUE VALUES (6, 'CLUB_CREATED', '9027-01-02 13:05:24.572758+00', NULL, NULL, NULL, '11111111-aaaa-4aaa-8aaa-000000000002', '11111111-aaaa-4aaa-8aaa-000000000002', 'Club de vol à voile', NULL, NULL, NULL, 1, NULL, NULL);
INSERT INTO public.security_events OVERRIDING SYSTEM VALUE VALUES (7, 'ROLE_CREATED', '9027-01-02 13:05:24.573205+00', NULL, NULL, NULL, NULL, '33333333-cccc-4ccc-8ccc-000000000001', 'Windenführer', NULL, NULL, NULL, 1, NULL, NULL);
INSERT INTO public.security_events OVERRIDING SYSTEM VALUE VALUES (8, 'SIGNED_IN', '9027-01-02 13:05:24.765573+00', '6d44b80b-0124-41c6-80b7-f262ff151923', 'guarded', '6d44b80b-0124-41c6-80b7-f262ff151923', '8e290e99-b267-430c-a98d-9f61a5a99cad', NULL, NULL, NULL, NULL, NULL, 1, 'Go', 'd63c1dc3ec8714f7');
INSERT INTO public.security_events OVERRIDING SYSTEM VALUE VALUES (9, 'SECOND_FACTOR_BEGUN', '9027-01-02 13:05:24.79342+00', '6d44b80b-0124-41c6-80b7-f262ff151923', 'guarded', '6d44b80b-0124-41c6-80b7-f262ff151923', '8e290e99-b267-430c-a98d-9f61a5a99cad', NULL, NULL, NULL, NULL, NULL, 1, 'Go', 'ea291f5818e87921');
INSERT INTO public.security_events OVERRIDING SYSTEM VALUE VALUES (10, 'RECOVERY_CODES_CREATED', '9027-01-02 13:05:24.799598+00', '6d44b80b-0124-41c6-80b7-f262ff151923', 'guarded', '6d44b80b-0124-41c6-80b7-f262ff151923', '8e290e99-b267-430c-a98d-9f61a5a99cad', NULL, NULL, NULL, NULL, NULL, 1, 'Go', '0a2ece68974ba3e1');
INSERT INTO public.security_events OVERRIDING SYSTEM VALUE VALUES (11, 'API_TOKEN_CREATED', '9027-01-02 13:05:24.834376+00', '6d44b80b-0124-41c6-80b7-f262ff151923', 'guarded', '6d44b80b-0124-41c6-80b7-f262ff151923', '8e290e99-b267-430c-a98d-9f61a5a99cad', '672263fe-7ef3-49ab-9f36-6f059f63b007', 'nightly', NULL, NULL, NULL, 1, 'Go', '6b2f541fd1c0415b');
INSERT INTO public.security_events OVERRIDING SYSTEM VALUE VALUES (12, 'LINK_HANDED_OVER', '9027-01-02 13:05:25.279888+00', 'de000000-0000-4000-8000-000000000001', 'admin', 'de000000-0000-4000-8000-000000000003', '8e290e99-b267-430c-a98d-9f61a5a99cad', NULL, NULL, NULL, NULL, NULL, 1, 'Go', '89814d33c532d009');
INSERT INTO public.security_events OVERRIDING SYSTEM VALUE VALUES (13, 'ROLE_CREATED', '9027-01-02 13:05:25.284092+00', 'de000000-0000-4000-8000-000000000001', 'admin', NULL, NULL, '0c90eb4b-bcb7-402e-8fd4-dcfb9ca4bd0e', 'Tow pilot', NULL, NULL, NULL, 1, 'Go', 'd830c5b32536b8a3');
INSERT INTO public.security_events OVERRIDING SYSTEM VALUE VALUES (14, 'SIGNED_IN', '9027-01-02 13:05:25.327835+00', '88738891-f8fd-4340-b70d-f9c87e982478', 'numbered', '88738891-f8fd-4340-b70d-f9c87e982478', '8e290e99-b267-430c-a98d-9f61a5a99cad', NULL, NULL, NULL, NULL, NULL, 1, 'Go', '420d41fef9f6370d');
INSERT INTO public.security_events OVERRIDING SYSTEM VALUE VALUES (15, 'API_TOKEN_CREATED', '9027-01-02 13:05:25.348435+00', '88738891-f8fd-4340-b70d-f9c87e982478', 'numbered', '88738891-f8fd-4340-b70d-f9c87e982478', '8e290e99-b267-430c-a98d-9f61a5a99cad', '169383f7-3e1b-4644-b0de-b0d86c9d79d7', 'sync', NULL, NULL, NULL, 1, 'Go', '47ea51216612caff');
INSERT INTO public.security_events OVERRIDING SYSTEM VALUE VALUES (16, 'APP_CREATED', '9027-01-02 13:05:25.351271+00', 'de000000-0000-4000-8000-000000000001', 'admin', NULL, NULL, 'e5efdc10-c0dc-41cd-a4d6-2c1672ed2723', 'Wiki', NULL, '[{"after": "Wiki", "field": "name", "before": null}, {"after": ["https://app.example.org/back"], "field": "redirectUris", "before": null}]', NULL, 1, 'Go', '29b466a2cf163bac');
INSERT INTO public.security_events OVERRIDING SYSTEM VALUE VALUES (17, 'APP_SIGNED_IN', '9027-01-02 13:05:25.356112+00', '88738891-f8fd-4340-b70d-f9c87e982478', 'numbered', '88738891-f8fd-4340-b70d-f9c87e982478', '8e290e99-b267-430c-a98d-9f61a5a99cad', 'e5efdc10-c0dc-41cd-a4d6-2c1672ed2723', 'Wiki', NULL, NULL, NULL, 1, 'Go', '50dd41a5b20b0745');
INSERT INTO public.security_events OVERRIDING SYSTEM VALUE VALUES (18, 'WEBHOOK_CREATED', '9027-01-02 13:05:25.45322+00', 'de000000-0000-4000-8000-000000000001', 'admin', NULL, NULL, '1394078e-fc22-4461-b6d4-df9c9417f34d', 'hook.invalid', NULL, NULL, NULL, 1, 'Go', '71a2563cc9794516');
INSERT INTO public.security_events OVERRIDING SYSTEM VALUE VALUES (19, 'ROLE_CREATED', '9027-01-02 13:05:25.45646+00', 'de000000-0000-4000-8000-000000000001', 'admin', NULL, 'c1000000-0000-4000-8000-000000000002', 'e6b2e002-404d-453e-8b54-da23f48fecc2', 'Board', NULL, NULL, NULL, 1, 'Go', 'b7706bcc9017426c');
INSERT INTO public.security_events OVERRIDING SYSTEM VALUE VALUES (20, 'ROLE_CREATED', '9027-01-02 13:05:25.457814+00', 'de000000-0000-4000-8000-000000000001', 'admin', NULL, NULL, 'a3894237-ff2b-477b-ad03-668043878005', 'Dropped', NULL, NULL, NULL, 1, 'Go', 'c40bb1121fa4df8f');
INSERT INTO public.security_events OVERRIDING SYSTEM VALUE VALUES (21, 'ROLE_DELETED', '9027-01-02 13:05:25.460565+00', 'de000000-0000-4000-8000-000000000001', 'admin', NULL, NULL, 'a3894237-ff2b-477b-ad03-668043878005', 'Dropped', NULL, NULL, NULL, 1, 'Go', 'c919b79bf1541c53');
INSERT INTO public.security_events OVERRIDING SYSTEM VALUE VALUES (22, 'CLUB_CREATED', '9027-01-02 13:05:25.46194+00', 'de000000-0000-4000-8000-000000000001', 'admin', NULL, 'da662cd9-5fc8-4176-8dab-b2a141d4d359', 'da662cd9-5fc8-4176-8dab-b2a141d4d359', 'Closed', NULL, NULL, NULL, 1, 'Go', '7607f258e9a4a547');
INSERT INTO public.security_events OVERRIDING SYSTEM VALUE VALUES (23, 'CLUB_DELETED', '9027-01-02 13:05:25.464091+00', 'de000000-0000-4000-8000-000000000001', 'admin', NULL, 'da662cd9-5fc8-4176-8dab-b2a141d4d359', 'da662cd9-5fc8-4176-8dab-b2a141d4d359', 'Closed', NULL, NULL, NULL, 1, 'Go', '1c1d8a4e0a8459a9');
INSERT INTO public.security_events OVERRIDING SYSTEM VALUE VALUES (24, 'SIGN_IN_FAILED', '9027-01-02 13:05:25.582137+00', NULL, NULL, '60a3e711-7553-4766-afd4-82c798dd3226', 'c1000000-0000-4000-8000-000000000002', NULL, NULL, 'WRONG_PASSWORD', NULL, '2027-01-02 13:00:00+00', 2, 'Go', 'ed6acd1a2819cbfc');
INSERT INTO public.security_events OVERRIDING SYSTEM VALUE VALUES (26, 'SIGNED_IN', '9027-01-02 13:05:25.649823+00', '60a3e711-7553-4766-afd4-82c798dd3226', 'mover', '60a3e711-7553-4766-afd4-82c798dd3226', 'c1000000-0000-4000-8000-000000000002', NULL, NULL, NULL, NULL, NULL, 1, 'Go', '57ebda79bfd47efa');
INSERT INTO public.security_events OVERRIDING SYSTEM VALUE VALUES (27, 'APP_CREATED', '9027-01-02 13:05:25.652257+00', 'de000000-0000-4000-8000-000000000001', 'admin', NULL, NULL, 'b4e1ff76-46f9-4789-9ec9-eeec9f7143f4', 'Minutes', NULL, '[{"after": "Minutes", "field": "name", "before": null}, {"after": ["https://app.example.org/back"], "field": "redirectUris", "before": null}, {"after": "https://minutes.invalid/out", "field": "backchannelLogoutUri", "before": null}, {"after": "https://minutes.invalid/", "field": "homeUrl", "before": null}]', NULL, 1, 'Go', '926dcebb3049c93c');
INSERT INTO public.security_events OVERRIDING SYSTEM VALUE VALUES (28, 'APP_SIGNED_IN', '9027-01-02 13:05:25.655642+00', '60a3e711-7553-4766-afd4-82c798dd3226', 'mover', '60a3e711-7553-4766-afd4-82c798dd3226', 'c1000000-0000-4000-8000-000000000002', 'b4e1ff76-46f9-4789-9ec9-eeec9f7143f4', 'Minutes', NULL, NULL, NULL, 1, 'Go', '42b0c581e856f2a9');
INSERT INTO public.sign_in_record VALUES (true, '2027-01-02 13:05:24.566006+00');
INSERT INTO public.signing_keys OVERRIDING SYSTEM VALUE VALUES (1, '5IXLDIJ6RMFNQNMXNC6QV2AZYR', '\x308204be020100300d06092a864886f70d0101010500048204a8308204a40201000282010100ba8e25d19dcaf7141d5cd9ed52e4b71edbc200d37853b35e6f07d01a9755e356752600036842cecc5f08115d56afcf3af49566c0236661caba7907fffbcf5b8a7633a49f2d34c0e17e0a5e7ae10af11abf917348219351105794287d223fe173eb6e16493c9aed0b3dadfcf89cfe880c551e9be2aa9b3b393e6d459aa07d17a6bed50a89541b550504bd996b23d0d26d30fbbd76a559d7dc7c5e68beb1f39b0aab9d67f4ce3334b96501a55aa4f75d745ab1cb1f631b402be78f424a3141675761ee908791af3dc918b954907839237077429bc00baad64ac00fb45364f140d6bdef674a011dbbe8d4824408729e7acc16b1daf07f4a96134e79a52f2e3320d302030100010282010018bf025a9689207d3fe7dbd5e9f3acd6cb0fd0f6e6df337688ae8b4c5106c8ebe45e460cd85259b182699a3967665576dc901f8672810237d76f214088dbd8a8ba9a89c668ee0bd2883042981f81f40ee2efc85053ce817cf421131330ed33057815579f74b542fc5abcd99c4b8c4d3faae02f38175415670d2b86dac6af2693c87d062acaf3c22d764da0175dd0545ee2552e09f4fadfc4bebda2c712ee7e78ca1b35cfa7f8d3df417c686044ec65eed26c886ae65d78f2bb1c2bfb41c37f0728f0517f29bfd539a5af45419f8e96f02706398301605d258def11a350be88fcab09a478183cabdcfc65f82074d89ec06d4b4fd09cf7c49a34e8732a11907d0102818100e070b30f1f08b44ac3294c88b2ce834dba73b0145c0fd6af2bc90a1a3348d5e8a1adc37c719b8457ad22017f43fc9489f8723cf6e68c6f1f8016197f06a584aa5193fa6f8f75e1bb12d8713cae08250e2c4d7b3a948334029d996af9effe1acdcd4db339a63160e61093412cbcffa5b571789e2e21d49d0ea83d8e3137251afd02818100d4c9ae91e3c2c5714a3477247760f2f463b8e2b0b9992d7a50d3d53cd3c8b9ecb398527b4103dd885a65798cc61073eeb13a0da00a9a757ab1caeeef83398baaf1d26d1e1de5354c0d77f78fa4a61f67108093872fc0a630e0d5797ec40d17194fef75d1a14cfb146d26f255d49b6da3031c6c9fc028a7c330fe495526047c0f0281801c71ec1fb47d33ec6dc3a4318707e958469336f3bd9f3c4443365d93688088abcd21eaaeb0ef56dc8dd2cb81c7aa1161531d97606b63cd099f002e070d5e98ebc51f0e146988352db27bc00e42b8418a044f6598cd0dbbdfc0fd9ab346995be84d66d59a2ed7ff41e943e074bd176177178483f7b0cdf381d20ccb22adac843902818100955195bbf08d0c0a6cdd164233b787a5f1989b13129aa7ec2e6e0833f015ea4a6cd8d60081e6197e069930cb956d943d0a86c76ae825ed8c94d8e804911c3fa34ca0b24bb104d7faaf74e0f71ebe284925ae6458382d433207842606cbc2b7d3de6116576d8e5c9ebfddd5ae5f4c568a4eb3929223c123c0784fe8dbe49abf0702818100d13b5ccf1b2c72e1585a03ac7540c9dad23927a36a91344d30590995551fe05bdf605e7e6e85a951d1c261312057d80165a1d5718801ac77dd0d6dbb845029853e7de8323ebf52d4a35fe3ce65347340032139e69b11fc805498627fa2b727459ab98b3c6766218cfc93a846c85624b8b2df6399a2fa4c1146772e5de6f3b171', NULL);
INSERT INTO public.signing_keys OVERRIDING SYSTEM VALUE VALUES (2, 'XXPXI3N2FATKFK3ZYJ6H6PF35Y', '\x308204bf020100300d06092a864886f70d0101010500048204a9308204a50201000282010100be559f267a48d9ef0fa16ac0b38e125c4cdea1f749a4d7926f8148c86c02a07ad1bc571ccc293bec0ea8750ec24a92d5b75f1785eb9ce03ae8f0f0845e2764018a5fcb6b297ddc83b40efeea2334bbd16d7cf044824549d15da12c9c6787f2859c6fd3b4ce5f7b11d173ed16dbcf47f2f51483fc0840f9aadcd3ba3736f666781897f46900d35194efec2d7e64e2f84a6a5061229bcbc9ae3af1236712bb5cc0407dccce1873d510f1d9c0ee2cbf62554476a12da0a37b88db5b6dd25d767f97ff384538df7b1460111f05226470a0b9e1a6c541ef0b0fd49aeb0c3a4252637f60c22f79fc03b00a7176dc33ab2306010c9535369200f436146f944edd2441c702030100010282010037cfe0aac649ed8a01e1d9ed66d97ebdcd16ad94d765fc86a6a6d9025855cedc24fb5eea055e0401bcec9de2b58b6b923ac2aa21ad8ce35db2e7d007689a91633841cde2ff18369cf2244190c3c117601a847bea02ef316db0d06dc5f13ff698425eb24c3f05d58f4c857b5cec18d4a6c441ff4fdcd5bcc0631fbce7aaf8c6e3e7474b1112ec7a509917393fd2fedc52660c040aa989e993bfc7136f598fbee5537df7a7c88b9011fac77966f611f6dad522e5faebeaf158166e2f4f96e0bb0e2c280943129da83eed61737f36adf1211d96c64c8e7a76aebdf7fd4ec43e970249f80f4595ea7ec3b368d6684a1ee17d2ea275294c83302f715747c87dcefd7502818100f67e44febd2f19cc1fa8e076bfbfa8ff648b1ba6ebb59d1240bc4d014a214e44c32c286274b8416dc8aeedf14bd737c655baabed0daa1778c8138d6e3db7e04efdc53bc4f9a487f7cb08d38476cd36351b31848b922b1252fe662a43296b3bf5721598a439aaeaa16035ecb52218c4c7aca0f6c518d4756369ad8c00856256f302818100c5acdf850a39f8b88cb33f66d25c64bae549bac0ff36a80c46e61989922ef61fa5e798d22ef6118ac2260192a7ddd62f428730f41ca16a0b29ad3dacfebcb2bc43b31463523ac4008f59241ecef6d7b47d23bfa1db97aff5fd6f2f789e57de4b391d7170c315c35cedf200d482897be8e811725a3eda92f82f91371cf25486dd02818100a7f5f8aba05be4f73ba78674444aa42c8ae5634d4596365686b808bcd53786aec253679d572d6aa0153c65b4a35a1e8e4e4269fe98ee0b1a6933318f2a0d0e92a4c76de7d5b83052400e5e9b079ce3d0221c86d5d81ef3588c332f9f1e2d0ce93df8cb4f34606b8ad515499b4f859329004f9a77496914284e8d4c35daaddcd302818100b65d671488bbb4bf2566d48e1a720ca7f392528d6ca5d2e108a38d59c2983a8e35f374a42b98edd4128b179661f1a1809622bcc1e88bed9600cc07834abb7135884b74fab048f0bc0783587467c1887cc59a2e57b78bb854fb8b10c379695cf60eea1fd6c4d396196c977fb68dfb226a5b768505c6c8c51fdc5a5efb008184ad02818100e8306c52c7881db509480f3250ba57153c400d58b4ec5205b0742f2b204d0405a91899767105cee4ba233d0f09d98bef0228e907bbc0f93e1111b4f99f376a2a5232d480219bb3b256ddbecb9b587d4bc804f3b0242bcb519e8c2ccbd188d3401a89fc57bc0a11e9e0c4e6039415d726be3d8da7b1b0f3e0b790bbbac9c0fe01', NULL);
INSERT INTO public.tokens VALUES ('\x2a97516c354b68848cdbd8f54a226a0a55b21ed138e207ad6c5cbb9c00aa5aea', 'de000000-0000-4000-8000-000000000001', 'infinity', '8f2acb1a-06f7-47e5-b1aa-66fa03156bcb', NULL, NULL, false, '2027-01-02 13:05:22.965957+00', false, '2027-01-02 13:05:24.582858+00', NULL, NULL, NULL, '2027-01-02 13:05:22.965957+00');
INSERT INTO public.tokens VALUES ('\xd708a5f17eb4828bb4c6f0290f8240e27f70d776e036db0430e57a85ac2788af', '6d44b80b-0124-41c6-80b7-f262ff151923', '2027-01-16 13:05:24.763734+00', 'e4950f59-a71f-4d29-89d9-5bcfb6c59ffd', 'SIGN_IN', NULL, false, '2027-01-02 13:05:24.763734+00', false, '2027-01-02 13:05:24.769653+00', 'Go', NULL, NULL, '2027-01-02 13:05:24.763734+00');
INSERT INTO public.tokens VALUES ('\x0c0701ee5b1b28012b84dec20b761eaa1207f7660cc6a99249804bfb104c0804', '6d44b80b-0124-41c6-80b7-f262ff151923', '9999-01-01 00:00:00+00', '672263fe-7ef3-49ab-9f36-6f059f63b007', 'API_TOKEN', 'nightly', true, '2027-01-02 13:05:24.832658+00', false, NULL, NULL, NULL, NULL, '2027-01-02 13:05:24.832658+00');
INSERT INTO public.tokens VALUES ('\x1264660b31e3b44ad1d8113e2a7b626268c782678a40fbc003a51f8a31b490cd', '88738891-f8fd-4340-b70d-f9c87e982478', '9999-01-01 00:00:00+00', 'd27daf97-bb24-4493-b229-27d2f1ef00e6', 'SIGN_IN', NULL, false, '2027-01-02 13:05:25.326667+00', false, '2027-01-02 13:05:25.328896+00', 'Go', NULL, NULL, '2027-01-02 13:05:25.326667+00');
INSERT INTO public.tokens VALUES ('\x001674f550b4f070cb4233d1f65725b237f931b9da977b3b6757f9beeb298800', '88738891-f8fd-4340-b70d-f9c87e982478', '9999-01-01 00:00:00+00', '169383f7-3e1b-4644-b0de-b0d86c9d79d7', 'API_TOKEN', 'sync', false, '2027-01-02 13:05:25.347167+00', true, NULL, NULL, NULL, NULL, '2027-01-02 13:05:25.347167+00');
INSERT INTO public.tokens VALUES ('\xd25123fbfccff4824ebb08f5464ce62a1576347b409ec0711a59e1e1bf673aa1', '88738891-f8fd-4340-b70d-f9c87e982478', '9999-01-01 00:00:00+00', 'eaa021a6-ad70-4d28-9bd0-856fe1824926', 'SIGN_IN', NULL, false, '2027-01-02 13:05:25.35376+00', false, '2027-01-02 13:05:25.442408+00', 'Go', 'e5efdc10-c0dc-41cd-a4d6-2c1672ed2723', NULL, '2027-01-02 13:05:25.35376+00');
INSERT INTO public.tokens VALUES ('\x26e9583680b8a737c3fa547e0d216f69d8c88bcb762295d5ad6760182d5a393a', '88738891-f8fd-4340-b70d-f9c87e982478', '9999-01-01 00:00:00+00', 'd4ab330b-78f5-46a1-9d55-9b105e2a7597', 'SIGN_IN', NULL, false, '2027-01-02 13:05:25.442408+00', false, '2027-01-02 13:05:25.442408+00', NULL, 'e5efdc10-c0dc-41cd-a4d6-2c1672ed2723', 'eaa021a6-ad70-4d28-9bd0-856fe1824926', '2027-01-02 13:05:25.442408+00');
INSERT INTO public.tokens VALUES ('\x3fc0f40a700d8fcb64dc0eeff980748ec35d9964782f7e0802bfc96c076c5757', '60a3e711-7553-4766-afd4-82c798dd3226', '2027-01-16 13:05:25.648857+00', '07e39b14-b643-49a2-ad52-c7569a665308', 'SIGN_IN', NULL, false, '2027-01-02 13:05:25.648857+00', false, '2027-01-02 13:05:25.653744+00', 'Go', NULL, NULL, '2027-01-02 13:05:25.648857+00');
INSERT INTO public.user_history VALUES ('aedd15db-c7a6-4337-9053-ee4145bb55aa', 1, '2027-01-02 13:05:23.002664+00', '727', 'CREATED', 'COMMAND_LINE', NULL, '[{"after": "8e290e99-b267-430c-a98d-9f61a5a99cad", "field": "clubId", "before": null}, {"after": "sample string 3", "field": "friendlyName", "before": null}, {"after": "sample string 4", "field": "notificationEmail", "before": null}, {"after": "5ea5138f-67a3-4204-a562-40a0f483fc02", "field": "personId", "before": null}, {"after": "sample string 5", "field": "remarks", "before": null}, {"after": "sample string 6", "field": "userName", "before": null}, {"after": ["02ae20ad-c15d-4e1c-b9f6-96c36d633cda", "ac7d434e-18ee-4e64-8f0c-f577e3d822f8"], "field": "roleIds", "before": null}, {"after": 7, "field": "accountState", "before": null}, {"after": "2026-05-03T00:21:28.443023+02:00", "field": "lastPasswordChangeOn", "before": null}, {"after": true, "field": "forcePasswordChangeNextLogon", "before": null}, {"after": true, "field": "emailConfirmed", "before": null}, {"after": 10, "field": "languageId", "before": null}]', NULL, NULL);
INSERT INTO public.user_history VALUES ('de000000-0000-4000-8000-000000000001', 1, '2027-01-02 13:05:23.002846+00', '727', 'CREATED', 'COMMAND_LINE', NULL, '[{"after": "8e290e99-b267-430c-a98d-9f61a5a99cad", "field": "clubId", "before": null}, {"after": "System Administrator", "field": "friendlyName", "before": null}, {"after": "admin@example.org", "field": "notificationEmail", "before": null}, {"after": "admin", "field": "userName", "before": null}, {"after": ["56352545-2454-3453-2343-c74244653451"], "field": "roleIds", "before": null}, {"after": 1, "field": "accountState", "before": null}, {"after": false, "field": "forcePasswordChangeNextLogon", "before": null}, {"after": true, "field": "emailConfirmed", "before": null}, {"after": 1, "field": "languageId", "before": null}]', NULL, NULL);
INSERT INTO public.user_history VALUES ('de000000-0000-4000-8000-000000000002', 1, '2027-01-02 13:05:23.002853+00', '727', 'CREATED', 'COMMAND_LINE', NULL, '[{"after": "8e290e99-b267-430c-a98d-9f61a5a99cad", "field": "clubId", "before": null}, {"after": "Club Administrator", "field": "friendlyName", "before": null}, {"after": "clubadmin@example.org", "field": "notificationEmail", "before": null}, {"after": "clubadmin", "field": "userName", "before": null}, {"after": ["92750a21-9bcd-ffff-2343-23b44724019b"], "field": "roleIds", "before": null}, {"after": 1, "field": "accountState", "before": null}, {"after": false, "field": "forcePasswordChangeNextLogon", "before": null}, {"after": true, "field": "emailConfirmed", "before": null}, {"after": 1, "field": "languageId", "before": null}]', NULL, NULL);
INSERT INTO public.user_history VALUES ('de000000-0000-4000-8000-000000000003', 1, '2027-01-02 13:05:23.002856+00', '727', 'CREATED', 'COMMAND_LINE', NULL, '[{"after": "8e290e99-b267-430c-a98d-9f61a5a99cad", "field": "clubId", "before": null}, {"after": "Pilot", "field": "friendlyName", "before": null}, {"after": "pilot@example.org", "field": "notificationEmail", "before": null}, {"after": "pilot", "field": "userName", "before": null}, {"after": [], "field": "roleIds", "before": null}, {"after": 1, "field": "accountState", "before": null}, {"after": false, "field": "forcePasswordChangeNextLogon", "before": null}, {"after": true, "field": "emailConfirmed", "before": null}, {"after": 1, "field": "languageId", "before": null}]', NULL, NULL);
INSERT INTO public.user_history VALUES ('de000000-0000-4000-8000-000000000004', 1, '2027-01-02 13:05:23.002859+00', '727', 'CREATED', 'COMMAND_LINE', NULL, '[{"after": "c1000000-0000-4000-8000-000000000002", "field": "clubId", "before": null}, {"after": "Other Club Administrator", "field": "friendlyName", "before": null}, {"after": "otheradmin@example.org", "field": "notificationEmail", "before": null}, {"after": "otheradmin", "field": "userName", "before": null}, {"after": ["92750a21-9bcd-ffff-2343-23b44724019b"], "field": "roleIds", "before": null}, {"after": 1, "field": "accountState", "before": null}, {"after": false, "field": "forcePasswordChangeNextLogon", "before": null}, {"after": true, "field": "emailConfirmed", "before": null}, {"after": 1, "field": "languageId", "before": null}]', NULL, NULL);
INSERT INTO public.user_history VALUES ('22222222-bbbb-4bbb-8bbb-000000000002', 1, '2027-01-02 13:05:24.574082+00', '729', 'CREATED', 'IMPORT', NULL, '[{"after": "11111111-aaaa-4aaa-8aaa-000000000002", "field": "clubId", "before": null}, {"after": "Élève pilote", "field": "friendlyName", "before": null}, {"after": "student@example.org", "field": "notificationEmail", "before": null}, {"after": "élève", "field": "userName", "before": null}, {"after": [], "field": "roleIds", "before": null}, {"after": 2, "field": "accountState", "before": null}, {"after": true, "field": "forcePasswordChangeNextLogon", "before": null}, {"after": false, "field": "emailConfirmed", "before": null}, {"after": 2, "field": "languageId", "before": null}]', NULL, NULL);
INSERT INTO public.user_history VALUES ('22222222-bbbb-4bbb-8bbb-000000000001', 1, '2027-01-02 13:05:24.574148+00', '729', 'CREATED', 'IMPORT', NULL, '[{"after": "11111111-aaaa-4aaa-8aaa-000000000001", "field": "clubId", "before": null}, {"after": "Präsident Süd", "field": "friendlyName", "before": null}, {"after": "board@example.org", "field": "notificationEmail", "before": null}, {"after": "44444444-dddd-4ddd-8ddd-000000000001", "field": "personId", "before": null}, {"after": "Winch, tow; 20 €", "field": "remarks", "before": null}, {"after": "präsident", "field": "userName", "before": null}, {"after": ["33333333-cccc-4ccc-8ccc-000000000001", "92750a21-9bcd-ffff-2343-23b44724019b"], "field": "roleIds", "before": null}, {"after": 1, "field": "accountState", "before": null}, {"after": "2017-01-15T11:20:05.0355449Z", "field": "lastPasswordChangeOn", "before": null}, {"after": false, "field": "forcePasswordChangeNextLogon", "before": null}, {"after": true, "field": "emailConfirmed", "before": null}, {"after": 1, "field": "languageId", "before": null}]', NULL, NULL);
INSERT INTO public.user_history VALUES ('161baad5-0b5f-4f65-a7d8-2ce18367c9ad', 1, '2027-01-02 13:05:24.586674+00', '731', 'CREATED', 'GRAPHQL', 'de000000-0000-4000-8000-000000000001', '[{"after": "c1000000-0000-4000-8000-000000000002", "field": "clubId", "before": null}, {"after": "Straße 🛩", "field": "friendlyName", "before": null}, {"after": "user@example.org", "field": "notificationEmail", "before": null}, {"after": "Ärger", "field": "userName", "before": null}, {"after": [], "field": "roleIds", "before": null}, {"after": 1, "field": "accountState", "before": null}, {"after": false, "field": "forcePasswordChangeNextLogon", "before": null}, {"after": true, "field": "emailConfirmed", "before": null}, {"after": 1, "field": "languageId", "before": null}]', NULL, NULL);
INSERT INTO public.user_history VALUES ('aedd15db-c7a6-4337-9053-ee4145bb55aa', 2, '2027-01-02 13:05:24.591174+00', '732', 'UPDATED', 'GRAPHQL', 'de000000-0000-4000-8000-000000000001', '[{"after": null, "field": "personId", "before": "5ea5138f-67a3-4204-a562-40a0f483fc02"}, {"after": "two\r\nlines\u001b", "field": "remarks", "before": "sample string 5"}, {"after": "0001-01-01T00:00:00.0000001-05:30", "field": "lastPasswordChangeOn", "before": "2026-05-03T00:21:28.443023+02:00"}]', NULL, NULL);
INSERT INTO public.user_history VALUES ('de000000-0000-4000-8000-000000000003', 2, '2027-01-02 13:05:24.625086+00', '733', 'PASSWORD_CHANGED', 'GRAPHQL', 'de000000-0000-4000-8000-000000000001', '[{"after": "2027-01-02T13:05:24.624504Z", "field": "lastPasswordChangeOn", "before": null}]', NULL, NULL);
INSERT INTO public.user_history VALUES ('de000000-0000-4000-8000-000000000004', 2, '2027-01-02 13:05:24.629479+00', '734', 'DELETED', 'REST', 'de000000-0000-4000-8000-000000000001', '[]', NULL, NULL);
INSERT INTO public.user_history VALUES ('6d44b80b-0124-41c6-80b7-f262ff151923', 1, '2027-01-02 13:05:24.702083+00', '737', 'CREATED', 'GRAPHQL', 'de000000-0000-4000-8000-000000000001', '[{"after": "8e290e99-b267-430c-a98d-9f61a5a99cad", "field": "clubId", "before": null}, {"after": "guarded", "field": "friendlyName", "before": null}, {"after": "user@example.org", "field": "notificationEmail", "before": null}, {"after": "guarded", "field": "userName", "before": null}, {"after": [], "field": "roleIds", "before": null}, {"after": 1, "field": "accountState", "before": null}, {"after": false, "field": "forcePasswordChangeNextLogon", "before": null}, {"after": true, "field": "emailConfirmed", "before": null}, {"after": 1, "field": "languageId", "before": null}, {"after": "fr", "field": "locale", "before": null}]', NULL, NULL);
INSERT INTO public.user_history VALUES ('6d44b80b-0124-41c6-80b7-f262ff151923', 2, '2027-01-02 13:05:24.735844+00', '738', 'PASSWORD_CHANGED', 'GRAPHQL', 'de000000-0000-4000-8000-000000000001', '[{"after": "2027-01-02T13:05:24.735433Z", "field": "lastPasswordChangeOn", "before": null}]', NULL, NULL);
INSERT INTO public.user_history VALUES ('6d44b80b-0124-41c6-80b7-f262ff151923', 3, '2027-01-02 13:05:24.795964+00', '746', 'UPDATED', 'GRAPHQL', '6d44b80b-0124-41c6-80b7-f262ff151923', '[{"after": true, "field": "hasSecondFactor", "before": false}]', NULL, NULL);
INSERT INTO public.user_history VALUES ('94e911c6-fca9-4289-bcc1-74342ccf2634', 2, '2027-01-02 13:05:25.272034+00', '764', 'DELETED', 'GRAPHQL', 'de000000-0000-4000-8000-000000000001', '[]', NULL, NULL);
INSERT INTO public.user_history VALUES ('94e911c6-fca9-4289-bcc1-74342ccf2634', 1, '2027-01-02 13:05:25.269874+00', '763', 'CREATED', 'GRAPHQL', 'de000000-0000-4000-8000-000000000001', '[{"after": "8e290e99-b267-430c-a98d-9f61a5a99cad", "field": "clubId", "before": null}, {"after": null, "field": "friendlyName", "before": null}, {"after": null, "field": "notificationEmail", "before": null}, {"after": null, "field": "userName", "before": null}, {"after": [], "field": "roleIds", "before": null}, {"after": 1, "field": "accountState", "before": null}, {"after": false, "field": "forcePasswordChangeNextLogon", "before": null}, {"after": true, "field": "emailConfirmed", "before": null}, {"after": 1, "field": "languageId", "before": null}]', '727', NULL);
INSERT INTO public.user_history VALUES ('94e911c6-fca9-4289-bcc1-74342ccf2634', 3, '2027-01-02 13:05:25.275009+00', '765', 'ERASED', 'GRAPHQL', 'de000000-0000-4000-8000-000000000001', '[{"after": null, "field": "friendlyName", "before": null}, {"after": null, "field": "notificationEmail", "before": null}, {"after": null, "field": "userName", "before": null}]', '727', NULL);
INSERT INTO public.user_history VALUES ('b4e076fa-6430-4625-aac1-21678a119ffd', 1, '2027-01-02 13:05:25.281668+00', '768', 'CREATED', 'GRAPHQL', 'de000000-0000-4000-8000-000000000001', '[{"after": "8e290e99-b267-430c-a98d-9f61a5a99cad", "field": "clubId", "before": null}, {"after": "invited", "field": "friendlyName", "before": null}, {"after": "user@example.org", "field": "notificationEmail", "before": null}, {"after": "invited", "field": "userName", "before": null}, {"after": [], "field": "roleIds", "before": null}, {"after": 1, "field": "accountState", "before": null}, {"after": false, "field": "forcePasswordChangeNextLogon", "before": null}, {"after": false, "field": "emailConfirmed", "before": null}, {"after": 1, "field": "languageId", "before": null}]', NULL, NULL);
INSERT INTO public.user_history VALUES ('88738891-f8fd-4340-b70d-f9c87e982478', 1, '2027-01-02 13:05:25.286011+00', '771', 'CREATED', 'GRAPHQL', 'de000000-0000-4000-8000-000000000001', '[{"after": "8e290e99-b267-430c-a98d-9f61a5a99cad", "field": "clubId", "before": null}, {"after": "numbered", "field": "friendlyName", "before": null}, {"after": "user@example.org", "field": "notificationEmail", "before": null}, {"after": "numbered", "field": "userName", "before": null}, {"after": ["0c90eb4b-bcb7-402e-8fd4-dcfb9ca4bd0e"], "field": "roleIds", "before": null}, {"after": 1, "field": "accountState", "before": null}, {"after": false, "field": "forcePasswordChangeNextLogon", "before": null}, {"after": true, "field": "emailConfirmed", "before": null}, {"after": 1, "field": "languageId", "before": null}, {"after": "NR-007", "field": "memberNumber", "before": null}]', NULL, NULL);
INSERT INTO public.user_history VALUES ('88738891-f8fd-4340-b70d-f9c87e982478', 2, '2027-01-02 13:05:25.306022+00', '772', 'PASSWORD_CHANGED', 'GRAPHQL', 'de000000-0000-4000-8000-000000000001', '[{"after": "2027-01-02T13:05:25.30559Z", "field": "lastPasswordChangeOn", "before": null}]', NULL, NULL);
INSERT INTO public.user_history VALUES ('88738891-f8fd-4340-b70d-f9c87e982478', 3, '2027-01-02 13:05:25.447952+00', '785', 'UPDATED', 'GRAPHQL', 'de000000-0000-4000-8000-000000000001', '[{"after": "e5efdc10-c0dc-41cd-a4d6-2c1672ed2723 fls_secret_PC7B7XQFIZPFDAJKF3HIYDYXIEKRQX6B6EZZPXXBTFI3VVBWR2FF fls_refresh_TLJU43YZOLBQ7WSNYCY5LFXDEEMADGRTKNSAYCORHQMSROGL4336.EH5Y4LZHJBQX4BH5WKHKJQSGI4ELRX2IDCLXBUEFELWGLHSNHEBJ 5IXLDIJ6RMFNQNMXNC6QV2AZYR fls_members_S3WYB2QHA2PFFDA5RNES2YP7XIHXIFGJK2YSINZS5AUDAVXMFPIY", "field": "remarks", "before": null}]', NULL, NULL);
INSERT INTO public.user_history VALUES ('f86a16ee-bf1f-45fd-8490-2094e9c09ec1', 1, '2027-01-02 13:05:25.450169+00', '786', 'CREATED', 'GRAPHQL', 'de000000-0000-4000-8000-000000000001', '[{"after": "8e290e99-b267-430c-a98d-9f61a5a99cad", "field": "clubId", "before": null}, {"after": "Once", "field": "friendlyName", "before": null}, {"after": "once@example.org", "field": "notificationEmail", "before": null}, {"after": "once", "field": "userName", "before": null}, {"after": [], "field": "roleIds", "before": null}, {"after": 1, "field": "accountState", "before": null}, {"after": false, "field": "forcePasswordChangeNextLogon", "before": null}, {"after": false, "field": "emailConfirmed", "before": null}, {"after": 1, "field": "languageId", "before": null}]', NULL, NULL);
INSERT INTO public.user_history VALUES ('60a3e711-7553-4766-afd4-82c798dd3226', 1, '2027-01-02 13:05:25.465296+00', '796', 'CREATED', 'GRAPHQL', 'de000000-0000-4000-8000-000000000001', '[{"after": "8e290e99-b267-430c-a98d-9f61a5a99cad", "field": "clubId", "before": null}, {"after": "mover", "field": "friendlyName", "before": null}, {"after": "user@example.org", "field": "notificationEmail", "before": null}, {"after": "mover", "field": "userName", "before": null}, {"after": [], "field": "roleIds", "before": null}, {"after": 1, "field": "accountState", "before": null}, {"after": false, "field": "forcePasswordChangeNextLogon", "before": null}, {"after": true, "field": "emailConfirmed", "before": null}, {"after": 1, "field": "languageId", "before": null}]', NULL, NULL);
INSERT INTO public.user_history VALUES ('60a3e711-7553-4766-afd4-82c798dd3226', 2, '2027-01-02 13:05:25.467121+00', '797', 'UPDATED', 'GRAPHQL', 'de000000-0000-4000-8000-000000000001', '[{"after": "c1000000-0000-4000-8000-000000000002", "field": "clubId", "before": "8e290e99-b267-430c-a98d-9f61a5a99cad"}, {"after": ["e6b2e002-404d-453e-8b54-da23f48fecc2"], "field": "roleIds", "before": []}]', NULL, NULL);
INSERT INTO public.user_history VALUES ('60a3e711-7553-4766-afd4-82c798dd3226', 3, '2027-01-02 13:05:25.468947+00', '798', 'UPDATED', 'GRAPHQL', 'de000000-0000-4000-8000-000000000001', '[{"after": "a mistake", "field": "remarks", "before": null}]', NULL, NULL);
INSERT INTO public.user_history VALUES ('60a3e711-7553-4766-afd4-82c798dd3226', 4, '2027-01-02 13:05:25.472005+00', '799', 'UPDATED', 'GRAPHQL', 'de000000-0000-4000-8000-000000000001', '[{"after": null, "field": "remarks", "before": "a mistake"}]', NULL, 3);
INSERT INTO public.user_history VALUES ('60a3e711-7553-4766-afd4-82c798dd3226', 5, '2027-01-02 13:05:25.490463+00', '800', 'PASSWORD_CHANGED', 'GRAPHQL', 'de000000-0000-4000-8000-000000000001', '[{"after": "2027-01-02T13:05:25.489981Z", "field": "lastPasswordChangeOn", "before": null}]', NULL, NULL);
INSERT INTO public.user_history VALUES ('60a3e711-7553-4766-afd4-82c798dd3226', 6, '2027-01-02 13:05:25.659958+00', '813', 'UPDATED', 'GRAPHQL', 'de000000-0000-4000-8000-000000000001', '[{"after": 10, "field": "accountState", "before": 1}]', NULL, NULL);
INSERT INTO public.user_search VALUES ('aedd15db-c7a6-4337-9053-ee4145bb55aa', -1382983390062451255, 7, false, true, false, 'sample string 6
sample string 3
sample string 4', '{02ae20ad-c15d-4e1c-b9f6-96c36d633cda,ac7d434e-18ee-4e64-8f0c-f577e3d822f8}', NULL);
INSERT INTO public.user_search VALUES ('de000000-0000-4000-8000-000000000001', -8328995306884496363, 1, true, true, false, 'admin
system administrator
admin@example.org', '{56352545-2454-3453-2343-c74244653451}', NULL);
INSERT INTO public.user_search VALUES ('de000000-0000-4000-8000-000000000002', -1634830216127743111, 1, true, true, false, 'clubadmin
club administrator
clubadmin@example.org', '{92750a21-9bcd-ffff-2343-23b44724019b}', NULL);
INSERT INTO public.user_search VALUES ('22222222-bbbb-4bbb-8bbb-000000000002', 1374213768156659491, 2, false, false, false, 'eleve
eleve pilote
student@example.org', '{}', NULL);
INSERT INTO public.user_search VALUES ('22222222-bbbb-4bbb-8bbb-000000000001', -2299862022996319706, 1, true, true, false, 'prasident
praesident
prasident sud
prasident sued
praesident sud
praesident sued
board@example.org', '{33333333-cccc-4ccc-8ccc-000000000001,92750a21-9bcd-ffff-2343-23b44724019b}', NULL);
INSERT INTO public.user_search VALUES ('161baad5-0b5f-4f65-a7d8-2ce18367c9ad', 6542238559389570169, 1, false, true, false, 'arger
aerger
strasse 🛩
user@example.org', '{}', NULL);
INSERT INTO public.user_search VALUES ('de000000-0000-4000-8000-000000000003', 553442172465075416, 1, true, true, false, 'pilot
pilot
pilot@example.org', '{}', NULL);
INSERT INTO public.user_search VALUES ('6d44b80b-0124-41c6-80b7-f262ff151923', -1740041791440967635, 1, true, true, true, 'guarded
guarded
user@example.org', '{}', '2027-01-02 13:05:24.763734+00');
INSERT INTO public.user_search VALUES ('b4e076fa-6430-4625-aac1-21678a119ffd', 3490616263165978594, 1, false, false, false, 'invited
invited
user@example.org', '{}', NULL);
INSERT INTO public.user_search VALUES ('88738891-f8fd-4340-b70d-f9c87e982478', 2329702200399838650, 1, true, true, false, 'numbered
numbered
user@example.org
nr-007', '{0c90eb4b-bcb7-402e-8fd4-dcfb9ca4bd0e}', '2027-01-02 13:05:25.326667+00');
INSERT INTO public.user_search VALUES ('f86a16ee-bf1f-45fd-8490-2094e9c09ec1', 2307621644070654255, 1, false, false, false, 'once
once
once@example.org', '{}', NULL);
INSERT INTO public.user_search VALUES ('60a3e711-7553-4766-afd4-82c798dd3226', -46112482817941770, 10, true, true, false, 'mover
mover
user@example.org', '{e6b2e002-404d-453e-8b54-da23f48fecc2}', '2027-01-02 13:05:25.648857+00');
INSERT INTO public.users VALUES ('de000000-0000-4000-8000-000000000001', '8e290e99-b267-430c-a98d-9f61a5a99cad', 'admin', 'admin', 'System Administrator', 'system administrator', 'admin@example.org', 'admin@example.org', NULL, NULL, '{56352545-2454-3453-2343-c74244653451}', 'system administrator', 1, NULL, false, true, 1, '$argon2id$v=19$m=19456,t=2,p=1$0m2O618Ddyi+RbAmPJshSg$KNE4fMgsRb3pjdxaLcXhd7ydBWOYBhFF6ZFQwT8QP8c', 1, 1, '2027-01-02 13:05:23.002846+00', '2027-01-02 13:05:23.002846+00', NULL, 0, NULL, NULL, NULL, false, NULL, NULL);
INSERT INTO public.users VALUES ('de000000-0000-4000-8000-000000000002', '8e290e99-b267-430c-a98d-9f61a5a99cad', 'clubadmin', 'clubadmin', 'Club Administrator', 'club administrator', 'clubadmin@example.org', 'clubadmin@example.org', NULL, NULL, '{92750a21-9bcd-ffff-2343-23b44724019b}', 'vereins-administrator', 1, NULL, false, true, 1, '$argon2id$v=19$m=19456,t=2,p=1$0m2O618Ddyi+RbAmPJshSg$KNE4fMgsRb3pjdxaLcXhd7ydBWOYBhFF6ZFQwT8QP8c', 1, 1, '2027-01-02 13:05:23.002853+00', '2027-01-02 13:05:23.002853+00', NULL, 0, NULL, NULL, NULL, false, NULL, NULL);
INSERT INTO public.users VALUES ('22222222-bbbb-4bbb-8bbb-000000000002', '11111111-aaaa-4aaa-8aaa-000000000002', 'élève', 'élève', 'Élève pilote', 'élève pilote', 'student@example.org', 'student@example.org', NULL, NULL, '{}', '', 2, NULL, true, false, 2, NULL, 1, 1, '2016-11-23 09:30:00+00', '2027-01-02 13:05:24.574082+00', NULL, 0, NULL, NULL, NULL, false, NULL, NULL);
INSERT INTO public.users VALUES ('22222222-bbbb-4bbb-8bbb-000000000001', '11111111-aaaa-4aaa-8aaa-000000000001', 'präsident', 'präsident', 'Präsident Süd', 'präsident süd', 'board@example.org', 'board@example.org', '44444444-dddd-4ddd-8ddd-000000000001', 'Winch, tow; 20 €', '{33333333-cccc-4ccc-8ccc-000000000001,92750a21-9bcd-ffff-2343-23b44724019b}', 'windenführer, vereins-administrator', 1, '2017-01-15T11:20:05.0355449Z', false, true, 1, 'AAABAgMEBQYHCAkKCwwNDg93J2N3DDfS0DCky1XVAGhWACbN4DJkK15Zho+xT39VOw==', 1, 1, '2016-03-04 08:00:00+00', '2027-01-02 13:05:24.574148+00', NULL, 0, NULL, NULL, NULL, false, NULL, NULL);
INSERT INTO public.users VALUES ('161baad5-0b5f-4f65-a7d8-2ce18367c9ad', 'c1000000-0000-4000-8000-000000000002', 'Ärger', 'ärger', 'Straße 🛩', 'strasse 🛩', 'user@example.org', 'user@example.org', NULL, NULL, '{}', '', 1, NULL, false, true, 1, NULL, 1, 1, '2027-01-02 13:05:24.586674+00', '2027-01-02 13:05:24.586674+00', NULL, 0, NULL, NULL, NULL, false, NULL, NULL);
INSERT INTO public.users VALUES ('aedd15db-c7a6-4337-9053-ee4145bb55aa', '8e290e99-b267-430c-a98d-9f61a5a99cad', 'sample string 6', 'sample string 6', 'sample string 3', 'sample string 3', 'sample string 4', 'sample string 4', NULL, 'two
lines', '{02ae20ad-c15d-4e1c-b9f6-96c36d633cda,ac7d434e-18ee-4e64-8f0c-f577e3d822f8}', 'sample role 1, sample role 2', 7, '0001-01-01T00:00:00.0000001-05:30', true, true, 10, NULL, 1, 2, '2027-01-02 13:05:23.002664+00', '2027-01-02 13:05:24.591174+00', NULL, 0, NULL, NULL, NULL, false, NULL, NULL);
INSERT INTO public.users VALUES ('de000000-0000-4000-8000-000000000003', '8e290e99-b267-430c-a98d-9f61a5a99cad', 'pilot', 'pilot', 'Pilot', 'pilot', 'pilot@example.org', 'pilot@example.org', NULL, NULL, '{}', '', 1, '2027-01-02T13:05:24.624504Z', false, true, 1, '$argon2id$v=19$m=19456,t=2,p=1$+7IP1i94we82arRudvXOqQ$jGt8YFnCHcjIV2cVU642qQWiQIaKwH0K6AAWCxbBgQc', 2, 2, '2027-01-02 13:05:23.002856+00', '2027-01-02 13:05:24.625086+00', NULL, 0, NULL, NULL, NULL, false, NULL, NULL);
INSERT INTO public.users VALUES ('de000000-0000-4000-8000-000000000004', 'c1000000-0000-4000-8000-000000000002', 'otheradmin', 'otheradmin', 'Other Club Administrator', 'other club administrator', 'otheradmin@example.org', 'otheradmin@example.org', NULL, NULL, '{92750a21-9bcd-ffff-2343-23b44724019b}', 'vereins-administrator', 1, NULL, false, true, 1, NULL, 1, 2, '2027-01-02 13:05:23.002859+00', '2027-01-02 13:05:24.629479+00', '2027-01-02 13:05:24.628975+00', 0, NULL, NULL, NULL, false, NULL, NULL);
INSERT INTO public.users VALUES ('f86a16ee-bf1f-45fd-8490-2094e9c09ec1', '8e290e99-b267-430c-a98d-9f61a5a99cad', 'once', 'once', 'Once', 'once', 'once@example.org', 'once@example.org', NULL, NULL, '{}', '', 1, NULL, false, false, 1, NULL, 1, 1, '2027-01-02 13:05:25.450169+00', '2027-01-02 13:05:25.450169+00', NULL, 0, NULL, NULL, NULL, false, NULL, NULL);
INSERT INTO public.users VALUES ('6d44b80b-0124-41c6-80b7-f262ff151923', '8e290e99-b267-430c-a98d-9f61a5a99cad', 'guarded', 'guarded', 'guarded', 'guarded', 'user@example.org', 'user@example.org', NULL, NULL, '{}', '', 1, '2027-01-02T13:05:24.735433Z', false, true, 1, '$argon2id$v=19$m=19456,t=2,p=1$8w6BA3Eg5huhtn1GLPebug$nPgIM991UAGVunI75xX5XUnRZU3r8+QriDNCxXI5m38', 2, 3, '2027-01-02 13:05:24.702083+00', '2027-01-02 13:05:24.795964+00', NULL, 0, NULL, 'fr', '2027-01-02 13:05:24.763734+00', true, NULL, NULL);
INSERT INTO public.users VALUES ('94e911c6-fca9-4289-bcc1-74342ccf2634', '8e290e99-b267-430c-a98d-9f61a5a99cad', '(erased)', '(erased)', '(erased)', '(erased)', '(erased)', '(erased)', NULL, NULL, '{}', '', 1, NULL, false, true, 1, NULL, 1, 3, '2027-01-02 13:05:25.269874+00', '2027-01-02 13:05:25.275009+00', '2027-01-02 13:05:25.271728+00', 0, '2027-01-02 13:05:25.274339+00', NULL, NULL, false, NULL, NULL);
INSERT INTO public.users VALUES ('b4e076fa-6430-4625-aac1-21678a119ffd', '8e290e99-b267-430c-a98d-9f61a5a99cad', 'invited', 'invited', 'invited', 'invited', 'user@example.org', 'user@example.org', NULL, NULL, '{}', '', 1, NULL, false, false, 1, NULL, 1, 1, '2027-01-02 13:05:25.281668+00', '2027-01-02 13:05:25.281668+00', NULL, 0, NULL, NULL, NULL, false, NULL, NULL);
INSERT INTO public.users VALUES ('88738891-f8fd-4340-b70d-f9c87e982478', '8e290e99-b267-430c-a98d-9f61a5a99cad', 'numbered', 'numbered', 'numbered', 'numbered', 'user@example.org', 'user@example.org', NULL, 'e5efdc10-c0dc-41cd-a4d6-2c1672ed2723 fls_secret_PC7B7XQFIZPFDAJKF3HIYDYXIEKRQX6B6EZZPXXBTFI3VVBWR2FF fls_refresh_TLJU43YZOLBQ7WSNYCY5LFXDEEMADGRTKNSAYCORHQMSROGL4336.EH5Y4LZHJBQX4BH5WKHKJQSGI4ELRX2IDCLXBUEFELWGLHSNHEBJ 5IXLDIJ6RMFNQNMXNC6QV2AZYR fls_members_S3WYB2QHA2PFFDA5RNES2YP7XIHXIFGJK2YSINZS5AUDAVXMFPIY', '{0c90eb4b-bcb7-402e-8fd4-dcfb9ca4bd0e}', 'tow pilot', 1, '2027-01-02T13:05:25.30559Z', false, true, 1, '$argon2id$v=19$m=19456,t=2,p=1$h53i5UlayoV87ywm+SEnQg$eHLMXRozmLERUGR9wYJnbkpDcdQSGqagPWZL+e7fY3s', 2, 3, '2027-01-02 13:05:25.286011+00', '2027-01-02 13:05:25.447952+00', NULL, 0, NULL, NULL, '2027-01-02 13:05:25.326667+00', false, 'NR-007', 'nr-007');
INSERT INTO public.users VALUES ('60a3e711-7553-4766-afd4-82c798dd3226', 'c1000000-0000-4000-8000-000000000002', 'mover', 'mover', 'mover', 'mover', 'user@example.org', 'user@example.org', NULL, NULL, '{e6b2e002-404d-453e-8b54-da23f48fecc2}', 'board', 10, '2027-01-02T13:05:25.489981Z', false, true, 1, '$argon2id$v=19$m=19456,t=2,p=1$khqLTE04Lc8m5ISZjhcSjg$qN+9yCreFydLDbfbRe92/IlXQApbb8Lsm32QhEjptWY', 5, 6, '2027-01-02 13:05:25.465296+00', '2027-01-02 13:05:25.659958+00', NULL, 0, NULL, NULL, '2027-01-02 13:05:25.648857+00', false, NULL, NULL);
INSERT INTO public.webhooks VALUES ('1394078e-fc22-4461-b6d4-df9c9417f34d', 'https://hook.invalid/', NULL, 'whsec_ycsBTH3v5MW9pBmbplBn4wREBhleq2dCoHAM8vrblDQ=', 'de000000-0000-4000-8000-000000000001', '2027-01-02 13:05:25.452449+00', '1wWSBv____________________8', NULL, NULL, NULL, NULL, 0, '9999-01-01 00:00:00+00', NULL, '1970-01-01 00:00:00+00');
SELECT pg_catalog.setval('public.deliveries_id_seq', 4, true);
SELECT pg_catalog.setval('public.mail_queue_id_seq', 1, false);
SELECT pg_catalog.setval('public.security_alerts_id_seq', 5, true);
SELECT pg_catalog.setval('public.security_events_id_seq', 28, true);
SELECT pg_catalog.setval('public.signing_keys_number_seq', 2, true);
ALTER TABLE ONLY public.alert_mailboxes
    ADD CONSTRAINT alert_mailboxes_pkey PRIMARY KEY (recipient_id, address);
ALTER TABLE ONLY public.app_confirmations
    ADD CONSTRAINT app_confirmations_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.app_sign_ins
    ADD CONSTRAINT app_sign_ins_code_hash_key UNIQUE (code_hash);
ALTER TABLE ONLY public.app_sign_ins
    ADD CONSTRAINT app_sign_ins_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.apps
    ADD CONSTRAINT apps_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.clubs
    ADD CONSTRAINT clubs_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.codes
    ADD CONSTRAINT codes_pkey PRIMARY KEY (hash);
ALTER TABLE ONLY public.deliveries
    ADD CONSTRAINT deliveries_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.departures
    ADD CONSTRAINT departures_pkey PRIMARY KEY (club_id, user_id, version);
ALTER TABLE ONLY public.installation
    ADD CONSTRAINT installation_pkey PRIMARY KEY (only_row);
ALTER TABLE ONLY public.logout_notices
    ADD CONSTRAINT logout_notices_pkey PRIMARY KEY (sign_in_id);
ALTER TABLE ONLY public.logout_receivers
    ADD CONSTRAINT logout_receivers_pkey PRIMARY KEY (app_id);
ALTER TABLE ONLY public.mail_queue
    ADD CONSTRAINT mail_queue_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.mail_trouble
    ADD CONSTRAINT mail_trouble_pkey PRIMARY KEY (only_row);
ALTER TABLE ONLY public.password_attempts
    ADD CONSTRAINT password_attempts_pkey PRIMARY KEY (name_hash);
ALTER TABLE ONLY public.proved_addresses
    ADD CONSTRAINT proved_addresses_key_hash_key UNIQUE (key_hash);
ALTER TABLE ONLY public.proved_addresses
    ADD CONSTRAINT proved_addresses_pkey PRIMARY KEY (user_id);
ALTER TABLE ONLY public.reset_requests
    ADD CONSTRAINT reset_requests_pkey PRIMARY KEY (user_id);
ALTER TABLE ONLY public.retry_keys
    ADD CONSTRAINT retry_keys_pkey PRIMARY KEY (hash);
ALTER TABLE ONLY public.roles
    ADD CONSTRAINT roles_key_key UNIQUE (key);
ALTER TABLE ONLY public.roles
    ADD CONSTRAINT roles_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.schema_migrations
    ADD CONSTRAINT schema_migrations_pkey PRIMARY KEY (version);
ALTER TABLE ONLY public.second_factors
    ADD CONSTRAINT second_factors_pkey PRIMARY KEY (user_id);
ALTER TABLE ONLY public.security_alerts
    ADD CONSTRAINT security_alerts_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.security_events
    ADD CONSTRAINT security_events_pkey PRIMARY KEY (kind, at, id);
ALTER TABLE ONLY public.sign_in_record
    ADD CONSTRAINT sign_in_record_pkey PRIMARY KEY (only_row);
ALTER TABLE ONLY public.signing_keys
    ADD CONSTRAINT signing_keys_pkey PRIMARY KEY (number);
ALTER TABLE ONLY public.submissions
    ADD CONSTRAINT submissions_pkey PRIMARY KEY (sender_hash);
ALTER TABLE ONLY public.tokens
    ADD CONSTRAINT tokens_id_key UNIQUE (id);
ALTER TABLE ONLY public.tokens
    ADD CONSTRAINT tokens_pkey PRIMARY KEY (hash);
ALTER TABLE ONLY public.user_history
    ADD CONSTRAINT user_history_pkey PRIMARY KEY (user_id, version);
ALTER TABLE ONLY public.user_search
    ADD CONSTRAINT user_search_pkey PRIMARY KEY (user_id);
ALTER TABLE ONLY public.users
    ADD CONSTRAINT users_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.webhooks
    ADD CONSTRAINT webhooks_pkey PRIMARY KEY (id);
CREATE INDEX app_confirmations_by_session ON public.app_confirmations USING btree (session_id);
CREATE INDEX app_sign_ins_by_former_session ON public.app_sign_ins USING btree (former_session_hash) WHERE (former_session_hash IS NOT NULL);
CREATE INDEX app_sign_ins_by_session ON public.app_sign_ins USING btree (session_id);
CREATE INDEX app_sign_ins_by_session_hash ON public.app_sign_ins USING btree (session_hash);
CREATE INDEX clubs_by_name ON public.clubs USING btree ("left"(public.plain_key(name_key), 200));
CREATE INDEX codes_by_delivery ON public.codes USING btree (delivery_id);
CREATE INDEX codes_by_maker ON public.codes USING btree (maker_id) WHERE (maker_id IS NOT NULL);
CREATE INDEX codes_by_user ON public.codes USING btree (user_id);
CREATE INDEX deliveries_awaited ON public.deliveries USING btree (due_at, id) WHERE ((state = 'QUEUED'::text) AND is_awaited);
CREATE INDEX deliveries_by_turn ON public.deliveries USING btree (club_id, ((kind = 'INVITATION'::text)), due_at, id) WHERE ((state = 'QUEUED'::text) AND (NOT is_awaited));
CREATE INDEX deliveries_by_user ON public.deliveries USING btree (user_id, id);
CREATE INDEX deliveries_doubted ON public.deliveries USING btree (doubted_at) WHERE ((state = 'QUEUED'::text) AND (doubted_at IS NOT NULL));
CREATE INDEX deliveries_queued ON public.deliveries USING btree (due_at) WHERE (state = 'QUEUED'::text);
CREATE INDEX deliveries_taken ON public.deliveries USING btree (tried_at) WHERE ((state = ANY (ARRAY['SENT'::text, 'USED'::text])) AND (tried_at IS NOT NULL));
CREATE INDEX logout_notices_by_app ON public.logout_notices USING btree (app_id, failures, due_at);
CREATE INDEX mail_queue_by_time ON public.mail_queue USING btree (due_at);
CREATE INDEX mail_queue_by_user ON public.mail_queue USING btree (user_id);
CREATE INDEX retry_keys_by_expiry ON public.retry_keys USING btree (expires_at);
CREATE INDEX roles_by_club ON public.roles USING btree (club_id) WHERE (deleted_at IS NULL);
CREATE INDEX security_alerts_by_mailbox ON public.security_alerts USING btree (recipient_id, address, id);
CREATE INDEX security_events_by_actor ON public.security_events USING btree (actor_id, kind, at, id) WHERE (actor_id IS NOT NULL);
CREATE INDEX security_events_by_club ON public.security_events USING btree (club_id, kind, at, id) WHERE (club_id IS NOT NULL);
CREATE INDEX security_events_by_user ON public.security_events USING btree (user_id, kind, at, id) WHERE (user_id IS NOT NULL);
CREATE UNIQUE INDEX security_events_counted ON public.security_events USING btree (hour, user_id, kind) WHERE (hour IS NOT NULL);
CREATE INDEX security_events_done_to_others ON public.security_events USING btree (actor_id, kind, at, id) WHERE ((actor_id IS NOT NULL) AND (user_id IS DISTINCT FROM actor_id));
CREATE INDEX tokens_by_app ON public.tokens USING btree (app_id) WHERE (app_id IS NOT NULL);
CREATE INDEX tokens_by_parent ON public.tokens USING btree (parent_id) WHERE (parent_id IS NOT NULL);
CREATE INDEX tokens_by_user ON public.tokens USING btree (user_id);
CREATE INDEX user_history_by_time ON public.user_history USING btree (at);
CREATE INDEX user_history_feed ON public.user_history USING btree (xid, user_id);
CREATE INDEX users_by_club ON public.users USING btree (club_id, "left"(public.plain_key(name_key), 200)) WHERE (deleted_at IS NULL);
CREATE INDEX users_by_creation ON public.users USING btree (created_at, "left"(public.plain_key(name_key), 200)) WHERE (deleted_at IS NULL);
CREATE INDEX users_by_email ON public.users USING btree ("left"(public.plain_key(email_key), 200)) WHERE (deleted_at IS NULL);
CREATE INDEX users_by_friendly_name ON public.users USING btree ("left"(public.plain_key(friendly_key), 200)) WHERE (deleted_at IS NULL);
CREATE INDEX users_by_last_sign_in ON public.users USING btree (COALESCE(last_sign_in_at, '1970-01-01 00:00:00+00'::timestamp with time zone), "left"(public.plain_key(name_key), 200)) WHERE (deleted_at IS NULL);
CREATE INDEX users_by_name ON public.users USING btree ("left"(public.plain_key(name_key), 200)) WHERE (deleted_at IS NULL);
CREATE INDEX users_by_person ON public.users USING btree (person_id) WHERE (person_id IS NOT NULL);
CREATE INDEX users_by_roles ON public.users USING btree ("left"(public.plain_key(roles_key), 200), roles_key, "left"(public.plain_key(name_key), 200)) WHERE (deleted_at IS NULL);
CREATE INDEX users_by_state ON public.users USING btree (public.state_name_key(account_state), "left"(public.plain_key(name_key), 200)) WHERE (deleted_at IS NULL);
CREATE INDEX users_deleted ON public.users USING btree ("left"(public.plain_key(name_key), 200)) WHERE (deleted_at IS NOT NULL);
CREATE INDEX users_deleted_by_club ON public.users USING btree (club_id) WHERE (deleted_at IS NOT NULL);
CREATE UNIQUE INDEX users_name_free ON public.users USING btree (public.name_identity(name_key), name_variant) WHERE (deleted_at IS NULL);
CREATE UNIQUE INDEX users_name_key_free ON public.users USING btree (name_key) WHERE (deleted_at IS NULL);
CREATE UNIQUE INDEX users_number_free ON public.users USING btree (number_key, club_id) WHERE ((number_key IS NOT NULL) AND (deleted_at IS NULL));
CREATE INDEX users_search ON public.user_search USING gin (text public.gin_trgm_ops);
CREATE INDEX users_system_administrators ON public.users USING btree (id) WHERE ((deleted_at IS NULL) AND (account_state = public.active_state()) AND (public.system_administrator() = ANY (role_ids)));
CREATE TRIGGER app_sign_ins_find_session BEFORE INSERT OR UPDATE OF session_id ON public.app_sign_ins FOR EACH ROW WHEN ((new.session_id IS NULL)) EXECUTE FUNCTION public.find_session_of_app_sign_in();
CREATE TRIGGER apps_club_is_not_deleted BEFORE INSERT OR UPDATE OF club_id ON public.apps FOR EACH ROW EXECUTE FUNCTION public.refuse_deleted_club();
CREATE TRIGGER apps_role_exists BEFORE INSERT OR UPDATE OF role_id, club_id ON public.apps FOR EACH ROW WHEN ((new.role_id IS NOT NULL)) EXECUTE FUNCTION public.look_up_app_role();
CREATE TRIGGER roles_are_permanent BEFORE DELETE OR UPDATE OF id, key, club_id OR TRUNCATE ON public.roles FOR EACH STATEMENT EXECUTE FUNCTION public.keep_roles();
CREATE TRIGGER roles_club_is_not_deleted BEFORE INSERT ON public.roles FOR EACH ROW EXECUTE FUNCTION public.refuse_deleted_club();
CREATE TRIGGER roles_resort_holders AFTER UPDATE OF name_key ON public.roles FOR EACH ROW WHEN ((new.name_key <> old.name_key)) EXECUTE FUNCTION public.resort_role_holders();
CREATE TRIGGER tokens_add_logout_notice AFTER DELETE ON public.tokens FOR EACH ROW WHEN (((old.app_id IS NOT NULL) AND (old.parent_id IS NULL) AND (old.last_used_at IS NOT NULL))) EXECUTE FUNCTION public.add_logout_notice();
CREATE TRIGGER user_history_stays_in_feed BEFORE UPDATE ON public.user_history FOR EACH ROW EXECUTE FUNCTION public.keep_history_in_feed();
CREATE TRIGGER users_add_to_search AFTER INSERT ON public.users REFERENCING NEW TABLE AS added FOR EACH STATEMENT EXECUTE FUNCTION public.add_to_search();
CREATE TRIGGER users_club_is_not_deleted BEFORE INSERT OR UPDATE OF club_id ON public.users FOR EACH ROW EXECUTE FUNCTION public.refuse_deleted_club();
CREATE TRIGGER users_forget_name_variant BEFORE UPDATE OF name_key, deleted_at ON public.users FOR EACH ROW WHEN ((old.name_variant <> 0)) EXECUTE FUNCTION public.forget_name_variant();
CREATE TRIGGER users_keep_system_administrator AFTER DELETE OR UPDATE OF role_ids, account_state, deleted_at ON public.users FOR EACH ROW WHEN (((old.deleted_at IS NULL) AND (old.account_state = public.active_state()) AND (public.system_administrator() = ANY (old.role_ids)))) EXECUTE FUNCTION public.keep_system_administrator();
CREATE TRIGGER users_list_departure AFTER UPDATE OF club_id ON public.users FOR EACH ROW WHEN ((old.club_id <> new.club_id)) EXECUTE FUNCTION public.list_departure();
CREATE TRIGGER users_roles_exist BEFORE INSERT OR UPDATE OF role_ids, club_id ON public.users FOR EACH ROW EXECUTE FUNCTION public.look_up_roles();
CREATE TRIGGER users_update_search AFTER UPDATE OF name_key, friendly_key, email_key, number_key, deleted_at, account_state, password_hash, email_confirmed, has_second_factor, role_ids, last_sign_in_at ON public.users FOR EACH ROW EXECUTE FUNCTION public.update_search();
CREATE TRIGGER users_void_handed_over_codes AFTER UPDATE OF role_ids ON public.users FOR EACH ROW WHEN ((new.role_ids && public.leading_roles())) EXECUTE FUNCTION public.void_handed_over_codes();
CREATE TRIGGER webhooks_club_is_not_deleted BEFORE INSERT ON public.webhooks FOR EACH ROW EXECUTE FUNCTION public.refuse_deleted_club();
ALTER TABLE ONLY public.app_confirmations
    ADD CONSTRAINT app_confirmations_session_id_fkey FOREIGN KEY (session_id) REFERENCES public.tokens(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.app_sign_ins
    ADD CONSTRAINT app_sign_ins_id_fkey FOREIGN KEY (id) REFERENCES public.tokens(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.apps
    ADD CONSTRAINT apps_club_id_fkey FOREIGN KEY (club_id) REFERENCES public.clubs(id);
ALTER TABLE ONLY public.apps
    ADD CONSTRAINT apps_maker_id_fkey FOREIGN KEY (maker_id) REFERENCES public.users(id);
ALTER TABLE ONLY public.apps
    ADD CONSTRAINT apps_role_id_fkey FOREIGN KEY (role_id) REFERENCES public.roles(id);
ALTER TABLE ONLY public.codes
    ADD CONSTRAINT codes_delivery_id_fkey FOREIGN KEY (delivery_id) REFERENCES public.deliveries(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.codes
    ADD CONSTRAINT codes_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id);
ALTER TABLE ONLY public.deliveries
    ADD CONSTRAINT deliveries_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id);
ALTER TABLE ONLY public.mail_queue
    ADD CONSTRAINT mail_queue_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id);
ALTER TABLE ONLY public.proved_addresses
    ADD CONSTRAINT proved_addresses_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id);
ALTER TABLE ONLY public.reset_requests
    ADD CONSTRAINT reset_requests_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id);
ALTER TABLE ONLY public.roles
    ADD CONSTRAINT roles_club_id_fkey FOREIGN KEY (club_id) REFERENCES public.clubs(id);
ALTER TABLE ONLY public.second_factors
    ADD CONSTRAINT second_factors_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id);
ALTER TABLE ONLY public.tokens
    ADD CONSTRAINT tokens_app_id_fkey FOREIGN KEY (app_id) REFERENCES public.apps(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.tokens
    ADD CONSTRAINT tokens_parent_id_fkey FOREIGN KEY (parent_id) REFERENCES public.tokens(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.tokens
    ADD CONSTRAINT tokens_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id);
ALTER TABLE ONLY public.user_history
    ADD CONSTRAINT user_history_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id);
ALTER TABLE ONLY public.users
    ADD CONSTRAINT users_club_exists FOREIGN KEY (club_id) REFERENCES public.clubs(id);
ALTER TABLE ONLY public.webhooks
    ADD CONSTRAINT webhooks_club_id_fkey FOREIGN KEY (club_id) REFERENCES public.clubs(id);
ALTER TABLE ONLY public.webhooks
    ADD CONSTRAINT webhooks_maker_id_fkey FOREIGN KEY (maker_id) REFERENCES public.users(id);
