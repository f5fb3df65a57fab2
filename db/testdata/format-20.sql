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
CREATE FUNCTION public.drop_member_number() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    IF NEW.club_id <> OLD.club_id OR OLD.deleted_at IS NOT NULL AND NEW.deleted_at IS NULL
        AND EXISTS (SELECT FROM users WHERE number_key = NEW.number_key AND club_id = NEW.club_id AND deleted_at IS NULL) THEN
        NEW.member_number := NULL;
        NEW.number_key := NULL;
    END IF;
    RETURN NEW;
END $$;
CREATE FUNCTION public.drop_second_factor() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    DELETE FROM second_factors WHERE user_id = NEW.id;
    RETURN NULL;
END $$;
CREATE FUNCTION public.end_app_sign_ins() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    DELETE FROM tokens WHERE user_id = NEW.id AND app_id IS NOT NULL AND (NEW.account_state <> active_state() OR NOT app_admits(app_id, NEW));
    RETURN NULL;
END $$;
CREATE FUNCTION public.erase_deliveries() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    DELETE FROM deliveries WHERE user_id = NEW.id;
    DELETE FROM mail_queue WHERE user_id = NEW.id;
    RETURN NULL;
END $$;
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
CREATE FUNCTION public.locked_state() RETURNS integer
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    AS $$SELECT 2$$;
CREATE FUNCTION public.look_up_roles() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
DECLARE
    known integer;
BEGIN
    SELECT count(*), coalesce(left(string_agg(name_key, ', ' ORDER BY array_position(NEW.role_ids, id)), 90), '')
    INTO known, NEW.roles_key FROM roles WHERE id = ANY (NEW.role_ids);
    IF known <> cardinality(NEW.role_ids) THEN
        RAISE 'a role is unknown or repeated' USING ERRCODE = 'foreign_key_violation', CONSTRAINT = 'users_roles_exist';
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
CREATE FUNCTION public.refuse_sign_in_without_code() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    IF (SELECT has_second_factor FROM users WHERE id = NEW.user_id) THEN
        RAISE EXCEPTION 'this user has a second factor, which only a newer flsusers can check';
    END IF;
    RETURN NEW;
END $$;
CREATE FUNCTION public.resort_role_holders() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    LOCK users IN SHARE ROW EXCLUSIVE MODE;
    UPDATE users SET roles_key = (
        SELECT left(string_agg(roles.name_key, ', ' ORDER BY array_position(role_ids, roles.id)), 90) FROM roles WHERE roles.id = ANY (role_ids)
    ) WHERE NEW.id = ANY (role_ids);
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
CREATE FUNCTION public.void_codes() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    DELETE FROM codes WHERE user_id = NEW.id;
    DELETE FROM mail_queue WHERE user_id = NEW.id AND kind IN ('INVITATION', 'RESET');
    UPDATE deliveries SET state = 'EXPIRED', reason = NULL
    WHERE user_id = NEW.id AND state = 'QUEUED' AND kind IN ('INVITATION', 'RESET', 'ADDRESS_REQUEST');
    RETURN NULL;
END $$;
CREATE FUNCTION public.void_confirming_codes() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    DELETE FROM codes WHERE user_id = NEW.id AND purpose IN ('INVITATION', 'NEW_ADDRESS', 'HANDED_OVER');
    RETURN NULL;
END $$;
CREATE FUNCTION public.void_handed_over_codes() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    IF NEW.club_id <> OLD.club_id OR NEW.role_ids && privileged_roles() AND NOT OLD.role_ids && privileged_roles() THEN
        DELETE FROM codes WHERE user_id = NEW.id AND purpose = 'HANDED_OVER';
    ELSIF NEW.role_ids && leading_roles() THEN
        DELETE FROM codes WHERE user_id = NEW.id AND members_only;
    END IF;
    RETURN NULL;
END $$;
CREATE VIEW public.active_system_administrators AS
 SELECT users.id
   FROM public.users
  WHERE ((users.deleted_at IS NULL) AND (users.account_state = public.active_state()) AND (public.system_administrator() = ANY (users.role_ids)));
CREATE TABLE public.app_sign_ins (
    id uuid NOT NULL,
    code_hash bytea NOT NULL,
    redirect_uri text NOT NULL,
    scope text NOT NULL,
    nonce text NOT NULL,
    challenge text NOT NULL,
    auth_time timestamp with time zone NOT NULL,
    used_second_factor boolean NOT NULL,
    chain jsonb DEFAULT '{}'::jsonb NOT NULL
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
    created_at timestamp with time zone DEFAULT now() NOT NULL
);
CREATE TABLE public.clubs (
    id uuid NOT NULL,
    name public.required_text,
    name_key text NOT NULL COLLATE pg_catalog."C"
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
CREATE TABLE public.history_origin (
    identity text
);
CREATE TABLE public.installation (
    only_row boolean DEFAULT true NOT NULL,
    demo boolean DEFAULT false NOT NULL,
    CONSTRAINT installation_only_row_check CHECK (only_row)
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
    expires_at timestamp with time zone DEFAULT (now() + '24:00:00'::interval) NOT NULL
);
CREATE TABLE public.roles (
    id uuid NOT NULL,
    key public.required_text,
    name public.required_text,
    name_key text NOT NULL COLLATE pg_catalog."C"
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
    edited_in xid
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
INSERT INTO public.app_sign_ins VALUES ('f41c0144-b84d-4d54-9f42-e8bf51283bb5', '\x9d7d1df46f34682cd634b63abe3f4418801f971cf15327f4e874686658eb7e8e', 'https://app.example.org/back', 'openid', '', 'E9Melhoa2OwvFrEMTJguCHaoeK1t8URWbuGJSstw-cM', '2026-12-25 02:17:04.363006+00', false, '{"present": "TJLChaC9Qz3tDIYFuiFxYAsrpyik7kYlQiLOco1Ew2s="}');
INSERT INTO public.apps VALUES ('845d371b-f48d-4418-ada3-1a50c8d7b7eb', 'Wiki', '{https://app.example.org/back}', '{}', '\x3f376e8a2892af4d684ab5961e3066e96809489b65d156d7a14d22ec5ada7208', false, false, NULL, NULL, 'de000000-0000-4000-8000-000000000001', '2026-12-25 02:17:04.395524+00');
INSERT INTO public.clubs VALUES ('8e290e99-b267-430c-a98d-9f61a5a99cad', 'Demo Gliding Club', 'demo gliding club');
INSERT INTO public.clubs VALUES ('c1000000-0000-4000-8000-000000000002', 'Other Gliding Club', 'other gliding club');
INSERT INTO public.clubs VALUES ('11111111-aaaa-4aaa-8aaa-000000000001', 'Segelfluggruppe Süd', 'segelfluggruppe süd');
INSERT INTO public.clubs VALUES ('11111111-aaaa-4aaa-8aaa-000000000002', 'Club de vol à voile', 'club de vol à voile');
INSERT INTO public.codes VALUES ('\x1f543d823718f65f4f892ee5daa593ab306a590b85a07bf3155e6b162e3607b9', 'f3ae2fb0-ae1b-46a4-82e8-5297071b6021', 'NEW_ADDRESS', '9999-01-01 00:00:00+00', NULL, 2, NULL, NULL, false);
INSERT INTO public.codes VALUES ('\x3d96a458120e68868ccca6bad66be3fc8df4627a6b7372d69b98d3ba7688774d', 'de000000-0000-4000-8000-000000000003', 'HANDED_OVER', 'infinity', 'de000000-0000-4000-8000-000000000001', 3, '73d842f5-f07a-4223-9ae0-46e44a9f659b', 'SIGN_IN', false);
INSERT INTO public.deliveries OVERRIDING SYSTEM VALUE VALUES (1, 'f3ae2fb0-ae1b-46a4-82e8-5297071b6021', 'SECOND_FACTOR_ON', 'SENT', '2026-12-25 02:17:03.848385+00', 'f3ae2fb0-ae1b-46a4-82e8-5297071b6021', 'user@example.org', '', NULL, NULL, true, false, 1, '2026-12-25 02:17:12.251686+00', '8e290e99-b267-430c-a98d-9f61a5a99cad', '', false, '2026-12-25 02:17:04.251686+00', NULL, '', NULL);
INSERT INTO public.deliveries OVERRIDING SYSTEM VALUE VALUES (2, 'f3ae2fb0-ae1b-46a4-82e8-5297071b6021', 'ADDRESS_REQUEST', 'SENT', '2026-12-25 02:17:03.908721+00', 'f3ae2fb0-ae1b-46a4-82e8-5297071b6021', 'new@example.org', '', '9999-01-01 00:00:00+00', NULL, true, true, 1, '2026-12-25 02:17:12.241838+00', '8e290e99-b267-430c-a98d-9f61a5a99cad', '', false, '2026-12-25 02:17:04.241838+00', NULL, '', NULL);
INSERT INTO public.deliveries OVERRIDING SYSTEM VALUE VALUES (3, 'de000000-0000-4000-8000-000000000003', 'PASSWORD_LINK', 'HANDED_OVER', '2026-12-25 02:17:04.290918+00', 'de000000-0000-4000-8000-000000000001', '', '', '2026-12-26 02:17:04.28896+00', NULL, false, false, 0, '2026-12-25 02:17:04.28896+00', '00000000-0000-0000-0000-000000000000', '', false, NULL, NULL, '', NULL);
INSERT INTO public.deliveries OVERRIDING SYSTEM VALUE VALUES (4, '0c2691ba-057e-495b-ab8e-c803600291da', 'INVITATION', 'QUEUED', '2026-12-25 02:17:04.296932+00', NULL, 'user@example.org', '', NULL, NULL, false, false, 0, '2026-12-25 02:17:04.296781+00', '00000000-0000-0000-0000-000000000000', '', false, NULL, NULL, '', NULL);
INSERT INTO public.history_origin VALUES ('7723059955587835682/16563');
INSERT INTO public.installation VALUES (true, true);
INSERT INTO public.password_attempts VALUES ('\x6973dddd3ef9cb6a2932702f31777faad9c9bf3124d147a84f31aadb6d139546', 5, 'infinity');
INSERT INTO public.password_attempts VALUES ('\xe7da2135b6d3a82d5242bbb5d7b8534e5841356c6973e1d479ce41e41dd6215b', 0, '2026-12-25 02:17:03.883004+00');
INSERT INTO public.proved_addresses VALUES ('1106e2c7-0c1a-4518-b154-0f6e1f3f2e7f', '\xd159ef624ed86697b4f1f3ff086aacddfdfd42d463a8003694f775e1e2d95e2c', '\xd159ef624ed86697b4f1f3ff086aacddfdfd42d463a8003694f775e1e2d95e2c');
INSERT INTO public.retry_keys VALUES ('\xa05f8a81ca8e0bc4ec8032826476bd26e1ae8c4b4a7a5067bddd4259165a1648', '\x5a166c49dcba3d3c753630145e59553ec18a04e37ae1a00ee8c3438019b6b8bf', '{c1262266-287b-4465-8271-42b8f40cade9}', '9999-01-01 00:00:00+00');
INSERT INTO public.roles VALUES ('56352545-2454-3453-2343-c74244653451', 'SystemAdministrator', 'System Administrator', 'system administrator');
INSERT INTO public.roles VALUES ('92750a21-9bcd-ffff-2343-23b44724019b', 'ClubAdministrator', 'Vereins-Administrator', 'vereins-administrator');
INSERT INTO public.roles VALUES ('187a8729-92bc-2932-ac83-15f14724019b', 'FlightOperator', 'Segelflugleiter', 'segelflugleiter');
INSERT INTO public.roles VALUES ('7b1ea495-c1c2-49ec-8859-93c5817704a8', 'WorkflowExecutor', 'Workflow Executor', 'workflow executor');
INSERT INTO public.roles VALUES ('02ae20ad-c15d-4e1c-b9f6-96c36d633cda', 'SampleRole1', 'Sample Role 1', 'sample role 1');
INSERT INTO public.roles VALUES ('ac7d434e-18ee-4e64-8f0c-f577e3d822f8', 'SampleRole2', 'Sample Role 2', 'sample role 2');
INSERT INTO public.roles VALUES ('33333333-cccc-4ccc-8ccc-000000000001', 'WinchOperator', 'Windenführer', 'windenführer');
INSERT INTO public.roles VALUES ('10a99d75-0bfc-498b-8e4d-bf084b969d13', 'custom-tow-pilot', 'Tow pilot', 'tow pilot');
INSERT INTO public.schema_migrations VALUES (1, '2026-12-25 02:17:00.947511+00');
INSERT INTO public.schema_migrations VALUES (2, '2026-12-25 02:17:00.947511+00');
INSERT INTO public.schema_migrations VALUES (3, '2026-12-25 02:17:00.947511+00');
INSERT INTO public.schema_migrations VALUES (4, '2026-12-25 02:17:00.947511+00');
INSERT INTO public.schema_migrations VALUES (5, '2026-12-25 02:17:00.947511+00');
INSERT INTO public.schema_migrations VALUES (6, '2026-12-25 02:17:00.947511+00');
INSERT INTO public.schema_migrations VALUES (7, '2026-12-25 02:17:00.947511+00');
INSERT INTO public.schema_migrations VALUES (8, '2026-12-25 02:17:00.947511+00');
INSERT INTO public.schema_migrations VALUES (9, '2026-12-25 02:17:00.947511+00');
INSERT INTO public.schema_migrations VALUES (10, '2026-12-25 02:17:00.947511+00');
INSERT INTO public.schema_migrations VALUES (11, '2026-12-25 02:17:00.947511+00');
INSERT INTO public.schema_migrations VALUES (12, '2026-12-25 02:17:00.947511+00');
INSERT INTO public.schema_migrations VALUES (13, '2026-12-25 02:17:00.947511+00');
INSERT INTO public.schema_migrations VALUES (14, '2026-12-25 02:17:00.947511+00');
INSERT INTO public.schema_migrations VALUES (15, '2026-12-25 02:17:00.947511+00');
INSERT INTO public.schema_migrations VALUES (16, '2026-12-25 02:17:00.947511+00');
INSERT INTO public.schema_migrations VALUES (17, '2026-12-25 02:17:00.947511+00');
INSERT INTO public.schema_migrations VALUES (18, '2026-12-25 02:17:00.947511+00');
INSERT INTO public.schema_migrations VALUES (19, '2026-12-25 02:17:00.947511+00');
INSERT INTO public.schema_migrations VALUES (20, '2026-12-25 02:17:00.947511+00');
INSERT INTO public.second_factors VALUES ('f3ae2fb0-ae1b-46a4-82e8-5297071b6021', 'JBSWY3DPEHPK3PXPJBSWY3DPEHPK3PXP', '\xd534218f22a4bd32eda9bdddd78548ed50057347b3064bf69c96a3c0bc51e351', 0, '{"\\x2def013c570be47200ad7ad559657e702c2f0da203e9d8d61d414ba99d56d16c","\\x18272eab7209bddb047f8fecfd714e27bf80c83f125006e8bbb1b8286495a815","\\x6f77b8dbef00f6c32c6c3e70d7855d23ccaa2abdb9d6885f50b2d5356969a7fe","\\x7bc8c2f2d7bbd6d67892d63713dd401a86dbd0e6dff76533f4e64bab2debdbe4","\\x705b9b05a379e5ba6269010efc5d4290012d0760334ed5a2c69398be140cd7a8","\\xcce7d3f82b6d3b2777a868b920f078a21acaaf94c1a8cac902ba187f7fb2a088","\\x5e127557fe4616974a2b800a164d2b00709df1d55836b2bd2aff4a1227c4cfe3","\\x22a8089a80182744e099d6531a319016bed6020ee372f22b40686a574f3bb0b8","\\xa0135e2620d38f08946dfad2769877bc7d556369f053ec4b61adff4b8f2ee224","\\x6dee8d3ccb5d82e6d1dfd27be86fb4c24eea74511e4692ead6708af658403a71"}');
INSERT INTO public.sign_in_record VALUES (true, '2026-12-25 02:17:03.490716+00');
INSERT INTO public.signing_keys OVERRIDING SYSTEM VALUE VALUES (1, 'DULXF4GIZUZMLKTDYH32STQ6EX', '\x308204be020100300d06092a864886f70d0101010500048204a8308204a40201000282010100b42d3d1a7ed357089c1f7672041ac30f1d13dec8e67a937e5107c113bc37ea2e67ddd04f9a67771487a62f6210b438c9c6db127eed6563ec2a4ff49d6931c2771ee2d5028bc8fae313b92deacd04228dc45c351af91568e01f21d234e936fa55378f93a58609e71ffb7f30094185c9308a7664a423f44f28a2e612b47a0544ad879e07abe991b10ead8c24302a603c3993b528a3493d6bfdb694a6ec5d53b71214359f1bf7c965378c6a11e20b89e338e27c5d9dd30a1492a926f08adc772ab3439992d444298bf36be08d2015052c942ae9a2d79e60950b8b8c0c33433f7c47749dcec2a1f6e977c0a2604f09df17b340a83ca894ba650c50f72f5c2dc5eecd02030100010282010028b72b5e7427fa7c37d99548cd1c2615a17ec6c2b3f0a1a97312b3432c2e9f85269415b9935d0ba8104251e5517c8473b673f58148d0b76c9c202ed92e771fe88eca7813c7f65e1997f0aa0b6c1261e392eaba5672d0af7f2c11d6c07dae1e9248c8b176ff6bf7f67e7cfea42cd2188597588b441b5adf5381c2479a5093a5b1c7024fdc9d25d84f99a5a872dba8b1cf200d673ed323ae2db9cea5110f2549aa1128206c914f2046a49faab93f0429b5da1a77d6770b26675ceccd62666a49bdcc733acaa636c8922b5d03d7b53936ddd2e1c8f9ff03ae723e9f88afbf1a82d5920a56dac422c8daed71ac135ea2e2ef96d8fcdecef14f3d57f35cb7f21d8e0902818100d19f53d51ae1900182bd4ae2b6d0609abe49902b29da370c045af116ec50747df61a327cb8f03d02e42624767577a08cabe9e74578365369a8b5591d1c776343c31e73e4b523f116dc02e58fc11dbca4ea5a28fadee8189009a5318cd1501ec9185001906ec5783437805d56ac33bcc5af48df92eec7f7162b53006a147b9a5902818100dc0a2819e064d0ab2826706ff2aa1175e4f6d2f948f03dcab428cc573f0f21507a0351553808c62122743e828cfc1e1aa6d8e2d75fab67e309208502eafb4b82e92001c7e67f974af7dd02eb97860793168b902ea3dcaadca08a61d11b2239cadec321a85500e5263241a84e0b4e63ebe1c4984317801b245edf1625e738c19502818100861e259a047feb0e3c62f665c5c7def742e6783a55a5cb7081dcd9c1ebe2b215e17ef36c7f3b1e1e1a7119053db51360cda1731a2c86bda9ad8a9200a134f5aae64d36a34f0e36f38442ca33c6c04af14d0bf08a4a523f5cf0fee38c1063edbe8632b23d81d2104d80713dc6f59888a006bd5e66792631bdda6c59a885806bc902818073d9a11d66a88db8dfadc55b1b8f711bfa4dfdec23fbe0fcbd78118609fc6454e3b8a574d1c8c4d0233cc2c0a78c02299418f2ede43ff1b57653b9d43c75cc5f0370c79f40fb82638536c6d7d5724ac0a5891b8382e0a6d0fc717f68c1f976261abcf01699929c134d38866d78c470157c4baec2fc378592d3a46f1bcbae75350281810099d4ce32c4939b1bbdb89b15411e55812e38fec644a8cf684bc64de20df1e7c1dc4ce9d038132d8a92f07e2e21ccf40b374a890faad355d8c23b819fb6e99c1c559edaf240e4c119ad50f91f0ad4accd981c5683f18ed5826ff95ff1a898a8cb2ed46ab554e006eb0e55cee7f6f1a69b97f855b7f408dc85ad5ee65db9880cbc', NULL);
INSERT INTO public.signing_keys OVERRIDING SYSTEM VALUE VALUES (2, 'N7WUTU65T3UCP2Q5A4TATBPGAC', '\x308204bf020100300d06092a864886f70d0101010500048204a9308204a50201000282010100d23a7851f4c092f9e1deff281dcca1dd32bd0048173f3a19e662e6549ac70936c81a73e8a1a0b6ed4be63ed41f35e4eac5cadd566bd09f0e60f9008d09531a3558ac9f9165a260b92a011546f17a8f9bc6df63d60f3bb955d9199b77d5271bf86599c3f0487afcc54091d8bdff4fba749a9db4abf67c9961ccbc82d2db3fa07e5d0676e13dcdfdc895665cad47b369e0461b61ca37e0be46d7fa4383afee6ad6db5c511795fa7f6b5fa7c34dd57ed91afb20a41f8f8d5d83ad5a3f48bc86f84798d12f4edc6e5643e10c7ca58f51defaab32ba729e0509a5b0dc0424e4dace3dbc81692fc8227438f281cfa59f7494024731db759edb5cec7fc485de0ae4d85f020301000102820100064fb21007d0863911426017a4b9617ca20ad188d885d1e93824ecf44a47426c0e1ad932f933397aab4628c9b67c2838b222727da733f6aa7857d15fea913f9ead60555408a094d5ca4089127daa67c84df2a3ed27bcebc5fb840cca4eb06363142dc7179e1d6f1c3ee18207c633ef0d941cbaf154af8ded4537bd97b5f4558d97acc180893ff88d6160daaf663aad4a0766d010080c3ca9429fa450db606dd1b7cd12dba8697eb3a3318376ef8bca4fda97d0dd82ca39432d658b51d466042eb258e88976da493fe2c151ea1ad7555f9de1b5bac80180eb5837f766fdb37f6dbd8347b0ae003dae76d6b03dec7ad352891dc1ea2362c3ca38d3173293ce005102818100f2c9452668470d378b80b0de274db93b3e81221f43f0b9d9cf5955db6deb196096717dfd6c6c9b5f7a4f960254045bec905d0c42dbd78253db56888056564ed6397271d3cdca5a6bf8a6f8f3facfa3fdbeab964fbe2f4ba2ba89bf63f57f21c59c04992f6335b008cf70742e03efd1bf02401d38f40cd9d34b48f4477c86832f02818100ddab92c1d3d5af44bc51871576e9d19a1344b402a2b616d663a807079b4c9cb6ca4fc5cce78058175c0ddc6f7b2376019ae25ee502557feca92138c890e33bba8ed920b59f7d858c0cee915d8edb54b12a078caf2c0b7d3bffd823f86a51500e9c9d2f40201acd9839d16546b8806cfdaa86865dceaa72935e141ff9f69471d102818100ac6919de28772c7fa16586347c9cc949b51d66e9e5097231a6f9bdead1a7fea184b49bcff7cb389b18f4a3868bbb7cbc05d8cdf83cbe5222d2c424b35e9c73e7d56bdc4199067627eeb044629e5e0e0b07f83a09eef90f31445ec5b76a8319ac871b0cdd860a7e34037bcc45512e6138cf94502c3dc3527ca61decbb47470ea902818100d38351478da009db666dcc9d9897c71e63605cfb5ed2acbbe8df7dc5ae53cdfd44d215854d2853e6063a5baa2c2f4bfc80139c449c9384bb072ee205ceea6425c1044187cc2573768d285ea08d1d8f9474ec3b3b32a5cbdba26654fc46464c4385011f02eb1f6829e6917d379bf93f0654de83fba2a5552a74cc732e8a305ee102818100cea6098a9a7fee936d20a39abc6e43e1645aa5a9753ecf18c9bd352e50c1178f203a74e9bf98b349e2071515965d849c8a1baee9d4fe969472dcfcb2b20060669842d35f228e18126758d1be8fc93ab8b6effef91afc178641cf367d844241d69108c8a9338ee6e0ebcc18a698057b34bda795e6677ad705058a074d1f3fcd42', NULL);
INSERT INTO public.tokens VALUES ('\x2a97516c354b68848cdbd8f54a226a0a55b21ed138e207ad6c5cbb9c00aa5aea', 'de000000-0000-4000-8000-000000000001', 'infinity', '73d842f5-f07a-4223-9ae0-46e44a9f659b', NULL, NULL, false, '2026-12-25 02:17:01.038091+00', false, '2026-12-25 02:17:03.511521+00', NULL, NULL, NULL, '2026-12-25 02:17:01.038091+00');
INSERT INTO public.tokens VALUES ('\xd534218f22a4bd32eda9bdddd78548ed50057347b3064bf69c96a3c0bc51e351', 'f3ae2fb0-ae1b-46a4-82e8-5297071b6021', '2027-01-08 02:17:03.762918+00', '06677f44-588c-465c-8a10-0b8479ade073', 'SIGN_IN', NULL, false, '2026-12-25 02:17:03.762918+00', false, '2026-12-25 02:17:03.76987+00', 'Go', NULL, NULL, '2026-12-25 02:17:03.762918+00');
INSERT INTO public.tokens VALUES ('\x0c0701ee5b1b28012b84dec20b761eaa1207f7660cc6a99249804bfb104c0804', 'f3ae2fb0-ae1b-46a4-82e8-5297071b6021', '9999-01-01 00:00:00+00', '4793087f-01e1-4434-a809-4c55447bd694', 'API_TOKEN', 'nightly', true, '2026-12-25 02:17:03.878401+00', false, NULL, NULL, NULL, NULL, '2026-12-25 02:17:03.878401+00');
INSERT INTO public.tokens VALUES ('\x65b858475a9cffdecc882c4d3be3721e5c18dc7e4127fc5bde6a2c8964bdcd35', '1106e2c7-0c1a-4518-b154-0f6e1f3f2e7f', '9999-01-01 00:00:00+00', 'f5e038fe-f581-4593-b0a7-ce1a152bde31', 'SIGN_IN', NULL, false, '2026-12-25 02:17:04.363006+00', false, '2026-12-25 02:17:04.366057+00', 'Go', NULL, NULL, '2026-12-25 02:17:04.363006+00');
INSERT INTO public.tokens VALUES ('\x47a22ec947dd33a954e15edbdd54c5616982e61a3696ff1fb456165d5f334b02', '1106e2c7-0c1a-4518-b154-0f6e1f3f2e7f', '9999-01-01 00:00:00+00', 'a6f62654-b4e0-4ffd-831e-722108847d40', 'API_TOKEN', 'sync', false, '2026-12-25 02:17:04.39298+00', true, NULL, NULL, NULL, NULL, '2026-12-25 02:17:04.39298+00');
INSERT INTO public.tokens VALUES ('\x5bceea1ca5e74fe54a6edb99d2d9b8a26b401de2a71c2257d3bbd1b3026cafcc', '1106e2c7-0c1a-4518-b154-0f6e1f3f2e7f', '9999-01-01 00:00:00+00', 'f41c0144-b84d-4d54-9f42-e8bf51283bb5', 'SIGN_IN', NULL, false, '2026-12-25 02:17:04.399442+00', false, '2026-12-25 02:17:04.52663+00', 'Go', '845d371b-f48d-4418-ada3-1a50c8d7b7eb', NULL, '2026-12-25 02:17:04.399442+00');
INSERT INTO public.tokens VALUES ('\xa759a506f9427be82a441b42c19885cf3a8e2685434a783c9aaf00f9eb70aa17', '1106e2c7-0c1a-4518-b154-0f6e1f3f2e7f', '9999-01-01 00:00:00+00', '8ecec9f1-195a-48fe-8cd1-2f8dffae92f4', 'SIGN_IN', NULL, false, '2026-12-25 02:17:04.52663+00', false, '2026-12-25 02:17:04.52663+00', NULL, '845d371b-f48d-4418-ada3-1a50c8d7b7eb', 'f41c0144-b84d-4d54-9f42-e8bf51283bb5', '2026-12-25 02:17:04.52663+00');
INSERT INTO public.user_history VALUES ('aedd15db-c7a6-4337-9053-ee4145bb55aa', 1, '2026-12-25 02:17:01.083644+00', '727', 'CREATED', 'COMMAND_LINE', NULL, '[{"after": "8e290e99-b267-430c-a98d-9f61a5a99cad", "field": "clubId", "before": null}, {"after": "sample string 3", "field": "friendlyName", "before": null}, {"after": "sample string 4", "field": "notificationEmail", "before": null}, {"after": "5ea5138f-67a3-4204-a562-40a0f483fc02", "field": "personId", "before": null}, {"after": "sample string 5", "field": "remarks", "before": null}, {"after": "sample string 6", "field": "userName", "before": null}, {"after": ["02ae20ad-c15d-4e1c-b9f6-96c36d633cda", "ac7d434e-18ee-4e64-8f0c-f577e3d822f8"], "field": "roleIds", "before": null}, {"after": 7, "field": "accountState", "before": null}, {"after": "2026-05-03T00:21:28.443023+02:00", "field": "lastPasswordChangeOn", "before": null}, {"after": true, "field": "forcePasswordChangeNextLogon", "before": null}, {"after": true, "field": "emailConfirmed", "before": null}, {"after": 10, "field": "languageId", "before": null}]', NULL);
INSERT INTO public.user_history VALUES ('de000000-0000-4000-8000-000000000001', 1, '2026-12-25 02:17:01.083896+00', '727', 'CREATED', 'COMMAND_LINE', NULL, '[{"after": "8e290e99-b267-430c-a98d-9f61a5a99cad", "field": "clubId", "before": null}, {"after": "System Administrator", "field": "friendlyName", "before": null}, {"after": "admin@example.org", "field": "notificationEmail", "before": null}, {"after": "admin", "field": "userName", "before": null}, {"after": ["56352545-2454-3453-2343-c74244653451"], "field": "roleIds", "before": null}, {"after": 1, "field": "accountState", "before": null}, {"after": false, "field": "forcePasswordChangeNextLogon", "before": null}, {"after": true, "field": "emailConfirmed", "before": null}, {"after": 1, "field": "languageId", "before": null}]', NULL);
INSERT INTO public.user_history VALUES ('de000000-0000-4000-8000-000000000002', 1, '2026-12-25 02:17:01.083903+00', '727', 'CREATED', 'COMMAND_LINE', NULL, '[{"after": "8e290e99-b267-430c-a98d-9f61a5a99cad", "field": "clubId", "before": null}, {"after": "Club Administrator", "field": "friendlyName", "before": null}, {"after": "clubadmin@example.org", "field": "notificationEmail", "before": null}, {"after": "clubadmin", "field": "userName", "before": null}, {"after": ["92750a21-9bcd-ffff-2343-23b44724019b"], "field": "roleIds", "before": null}, {"after": 1, "field": "accountState", "before": null}, {"after": false, "field": "forcePasswordChangeNextLogon", "before": null}, {"after": true, "field": "emailConfirmed", "before": null}, {"after": 1, "field": "languageId", "before": null}]', NULL);
INSERT INTO public.user_history VALUES ('de000000-0000-4000-8000-000000000003', 1, '2026-12-25 02:17:01.083912+00', '727', 'CREATED', 'COMMAND_LINE', NULL, '[{"after": "8e290e99-b267-430c-a98d-9f61a5a99cad", "field": "clubId", "before": null}, {"after": "Pilot", "field": "friendlyName", "before": null}, {"after": "pilot@example.org", "field": "notificationEmail", "before": null}, {"after": "pilot", "field": "userName", "before": null}, {"after": [], "field": "roleIds", "before": null}, {"after": 1, "field": "accountState", "before": null}, {"after": false, "field": "forcePasswordChangeNextLogon", "before": null}, {"after": true, "field": "emailConfirmed", "before": null}, {"after": 1, "field": "languageId", "before": null}]', NULL);
INSERT INTO public.user_history VALUES ('de000000-0000-4000-8000-000000000004', 1, '2026-12-25 02:17:01.083916+00', '727', 'CREATED', 'COMMAND_LINE', NULL, '[{"after": "c1000000-0000-4000-8000-000000000002", "field": "clubId", "before": null}, {"after": "Other Club Administrator", "field": "friendlyName", "before": null}, {"after": "otheradmin@example.org", "field": "notificationEmail", "before": null}, {"after": "otheradmin", "field": "userName", "before": null}, {"after": ["92750a21-9bcd-ffff-2343-23b44724019b"], "field": "roleIds", "before": null}, {"after": 1, "field": "accountState", "before": null}, {"after": false, "field": "forcePasswordChangeNextLogon", "before": null}, {"after": true, "field": "emailConfirmed", "before": null}, {"after": 1, "field": "languageId", "before": null}]', NULL);
INSERT INTO public.user_history VALUES ('22222222-bbbb-4bbb-8bbb-000000000002', 1, '2026-12-25 02:17:03.498851+00', '729', 'CREATED', 'IMPORT', NULL, '[{"after": "11111111-aaaa-4aaa-8aaa-000000000002", "field": "clubId", "before": null}, {"after": "Élève pilote", "field": "friendlyName", "before": null}, {"after": "student@example.org", "field": "notificationEmail", "before": null}, {"after": "élève", "field": "userName", "before": null}, {"after": [], "field": "roleIds", "before": null}, {"after": 2, "field": "accountState", "before": null}, {"after": true, "field": "forcePasswordChangeNextLogon", "before": null}, {"after": false, "field": "emailConfirmed", "before": null}, {"after": 2, "field": "languageId", "before": null}]', NULL);
INSERT INTO public.user_history VALUES ('22222222-bbbb-4bbb-8bbb-000000000001', 1, '2026-12-25 02:17:03.498924+00', '729', 'CREATED', 'IMPORT', NULL, '[{"after": "11111111-aaaa-4aaa-8aaa-000000000001", "field": "clubId", "before": null}, {"after": "Präsident Süd", "field": "friendlyName", "before": null}, {"after": "board@example.org", "field": "notificationEmail", "before": null}, {"after": "44444444-dddd-4ddd-8ddd-000000000001", "field": "personId", "before": null}, {"after": "Winch, tow; 20 €", "field": "remarks", "before": null}, {"after": "präsident", "field": "userName", "before": null}, {"after": ["33333333-cccc-4ccc-8ccc-000000000001", "92750a21-9bcd-ffff-2343-23b44724019b"], "field": "roleIds", "before": null}, {"after": 1, "field": "accountState", "before": null}, {"after": "2017-01-15T11:20:05.0355449Z", "field": "lastPasswordChangeOn", "before": null}, {"after": false, "field": "forcePasswordChangeNextLogon", "before": null}, {"after": true, "field": "emailConfirmed", "before": null}, {"after": 1, "field": "languageId", "before": null}]', NULL);
INSERT INTO public.user_history VALUES ('61e0d45c-c24c-46fc-97c7-1fdad4e77783', 1, '2026-12-25 02:17:03.518082+00', '731', 'CREATED', 'GRAPHQL', 'de000000-0000-4000-8000-000000000001', '[{"after": "c1000000-0000-4000-8000-000000000002", "field": "clubId", "before": null}, {"after": "Straße 🛩", "field": "friendlyName", "before": null}, {"after": "user@example.org", "field": "notificationEmail", "before": null}, {"after": "Ärger", "field": "userName", "before": null}, {"after": [], "field": "roleIds", "before": null}, {"after": 1, "field": "accountState", "before": null}, {"after": false, "field": "forcePasswordChangeNextLogon", "before": null}, {"after": true, "field": "emailConfirmed", "before": null}, {"after": 1, "field": "languageId", "before": null}]', NULL);
INSERT INTO public.user_history VALUES ('aedd15db-c7a6-4337-9053-ee4145bb55aa', 2, '2026-12-25 02:17:03.52589+00', '732', 'UPDATED', 'GRAPHQL', 'de000000-0000-4000-8000-000000000001', '[{"after": null, "field": "personId", "before": "5ea5138f-67a3-4204-a562-40a0f483fc02"}, {"after": "two\r\nlines\u001b", "field": "remarks", "before": "sample string 5"}, {"after": "0001-01-01T00:00:00.0000001-05:30", "field": "lastPasswordChangeOn", "before": "2026-05-03T00:21:28.443023+02:00"}]', NULL);
INSERT INTO public.user_history VALUES ('de000000-0000-4000-8000-000000000003', 2, '2026-12-25 02:17:03.602987+00', '733', 'PASSWORD_CHANGED', 'GRAPHQL', 'de000000-0000-4000-8000-000000000001', '[{"after": "2026-12-25T02:17:03.60203Z", "field": "lastPasswordChangeOn", "before": null}]', NULL);
INSERT INTO public.user_history VALUES ('de000000-0000-4000-8000-000000000004', 2, '2026-12-25 02:17:03.614578+00', '734', 'DELETED', 'REST', 'de000000-0000-4000-8000-000000000001', '[]', NULL);
INSERT INTO public.user_history VALUES ('f3ae2fb0-ae1b-46a4-82e8-5297071b6021', 1, '2026-12-25 02:17:03.648352+00', '737', 'CREATED', 'GRAPHQL', 'de000000-0000-4000-8000-000000000001', '[{"after": "8e290e99-b267-430c-a98d-9f61a5a99cad", "field": "clubId", "before": null}, {"after": "guarded", "field": "friendlyName", "before": null}, {"after": "user@example.org", "field": "notificationEmail", "before": null}, {"after": "guarded", "field": "userName", "before": null}, {"after": [], "field": "roleIds", "before": null}, {"after": 1, "field": "accountState", "before": null}, {"after": false, "field": "forcePasswordChangeNextLogon", "before": null}, {"after": true, "field": "emailConfirmed", "before": null}, {"after": 1, "field": "languageId", "before": null}, {"after": "fr", "field": "locale", "before": null}]', NULL);
INSERT INTO public.user_history VALUES ('f3ae2fb0-ae1b-46a4-82e8-5297071b6021', 2, '2026-12-25 02:17:03.727081+00', '738', 'PASSWORD_CHANGED', 'GRAPHQL', 'de000000-0000-4000-8000-000000000001', '[{"after": "2026-12-25T02:17:03.726588Z", "field": "lastPasswordChangeOn", "before": null}]', NULL);
INSERT INTO public.user_history VALUES ('f3ae2fb0-ae1b-46a4-82e8-5297071b6021', 3, '2026-12-25 02:17:03.842613+00', '746', 'UPDATED', 'GRAPHQL', 'f3ae2fb0-ae1b-46a4-82e8-5297071b6021', '[{"after": true, "field": "hasSecondFactor", "before": false}]', NULL);
INSERT INTO public.user_history VALUES ('80279501-b606-4e0b-9f50-2dda9c604b5d', 2, '2026-12-25 02:17:04.277007+00', '764', 'DELETED', 'GRAPHQL', 'de000000-0000-4000-8000-000000000001', '[]', NULL);
INSERT INTO public.user_history VALUES ('80279501-b606-4e0b-9f50-2dda9c604b5d', 1, '2026-12-25 02:17:04.272291+00', '763', 'CREATED', 'GRAPHQL', 'de000000-0000-4000-8000-000000000001', '[{"after": "8e290e99-b267-430c-a98d-9f61a5a99cad", "field": "clubId", "before": null}, {"after": null, "field": "friendlyName", "before": null}, {"after": null, "field": "notificationEmail", "before": null}, {"after": null, "field": "userName", "before": null}, {"after": [], "field": "roleIds", "before": null}, {"after": 1, "field": "accountState", "before": null}, {"after": false, "field": "forcePasswordChangeNextLogon", "before": null}, {"after": true, "field": "emailConfirmed", "before": null}, {"after": 1, "field": "languageId", "before": null}]', '727');
INSERT INTO public.user_history VALUES ('80279501-b606-4e0b-9f50-2dda9c604b5d', 3, '2026-12-25 02:17:04.282607+00', '765', 'ERASED', 'GRAPHQL', 'de000000-0000-4000-8000-000000000001', '[{"after": null, "field": "friendlyName", "before": null}, {"after": null, "field": "notificationEmail", "before": null}, {"after": null, "field": "userName", "before": null}]', '727');
INSERT INTO public.user_history VALUES ('0c2691ba-057e-495b-ab8e-c803600291da', 1, '2026-12-25 02:17:04.295361+00', '768', 'CREATED', 'GRAPHQL', 'de000000-0000-4000-8000-000000000001', '[{"after": "8e290e99-b267-430c-a98d-9f61a5a99cad", "field": "clubId", "before": null}, {"after": "invited", "field": "friendlyName", "before": null}, {"after": "user@example.org", "field": "notificationEmail", "before": null}, {"after": "invited", "field": "userName", "before": null}, {"after": [], "field": "roleIds", "before": null}, {"after": 1, "field": "accountState", "before": null}, {"after": false, "field": "forcePasswordChangeNextLogon", "before": null}, {"after": false, "field": "emailConfirmed", "before": null}, {"after": 1, "field": "languageId", "before": null}]', NULL);
INSERT INTO public.user_history VALUES ('1106e2c7-0c1a-4518-b154-0f6e1f3f2e7f', 1, '2026-12-25 02:17:04.301766+00', '771', 'CREATED', 'GRAPHQL', 'de000000-0000-4000-8000-000000000001', '[{"after": "8e290e99-b267-430c-a98d-9f61a5a99cad", "field": "clubId", "before": null}, {"after": "numbered", "field": "friendlyName", "before": null}, {"after": "user@example.org", "field": "notificationEmail", "before": null}, {"after": "numbered", "field": "userName", "before": null}, {"after": ["10a99d75-0bfc-498b-8e4d-bf084b969d13"], "field": "roleIds", "before": null}, {"after": 1, "field": "accountState", "before": null}, {"after": false, "field": "forcePasswordChangeNextLogon", "before": null}, {"after": true, "field": "emailConfirmed", "before": null}, {"after": 1, "field": "languageId", "before": null}, {"after": "NR-007", "field": "memberNumber", "before": null}]', NULL);
INSERT INTO public.user_history VALUES ('1106e2c7-0c1a-4518-b154-0f6e1f3f2e7f', 2, '2026-12-25 02:17:04.330408+00', '772', 'PASSWORD_CHANGED', 'GRAPHQL', 'de000000-0000-4000-8000-000000000001', '[{"after": "2026-12-25T02:17:04.329687Z", "field": "lastPasswordChangeOn", "before": null}]', NULL);
INSERT INTO public.user_history VALUES ('1106e2c7-0c1a-4518-b154-0f6e1f3f2e7f', 3, '2026-12-25 02:17:04.535382+00', '785', 'UPDATED', 'GRAPHQL', 'de000000-0000-4000-8000-000000000001', '[{"after": "845d371b-f48d-4418-ada3-1a50c8d7b7eb fls_secret_3KAV6Y2JS5LIKAS25UX57MB44G4S43PFPE4L57NAOMDWDSXRJIRW fls_refresh_MDI5T52KSBOHPPF6IOH754PZMF4SCX2V4M3QWFI5LLG56W4QXSUW.LC5U6VJFQ42IYTSBGOWUL6OAVVU5YZG4AKUMTH37BDJW5DD7JOBP DULXF4GIZUZMLKTDYH32STQ6EX fls_members_DPKYCHZ3QFD2O5GJHHRKU7RIHNUGI3MITB4EYHCPK5W2YVH437LO", "field": "remarks", "before": null}]', NULL);
INSERT INTO public.user_history VALUES ('c1262266-287b-4465-8271-42b8f40cade9', 1, '2026-12-25 02:17:04.53942+00', '786', 'CREATED', 'GRAPHQL', 'de000000-0000-4000-8000-000000000001', '[{"after": "8e290e99-b267-430c-a98d-9f61a5a99cad", "field": "clubId", "before": null}, {"after": "Once", "field": "friendlyName", "before": null}, {"after": "once@example.org", "field": "notificationEmail", "before": null}, {"after": "once", "field": "userName", "before": null}, {"after": [], "field": "roleIds", "before": null}, {"after": 1, "field": "accountState", "before": null}, {"after": false, "field": "forcePasswordChangeNextLogon", "before": null}, {"after": false, "field": "emailConfirmed", "before": null}, {"after": 1, "field": "languageId", "before": null}]', NULL);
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
INSERT INTO public.user_search VALUES ('61e0d45c-c24c-46fc-97c7-1fdad4e77783', 6542238559389570169, 1, false, true, false, 'arger
aerger
strasse 🛩
user@example.org', '{}', NULL);
INSERT INTO public.user_search VALUES ('de000000-0000-4000-8000-000000000003', 553442172465075416, 1, true, true, false, 'pilot
pilot
pilot@example.org', '{}', NULL);
INSERT INTO public.user_search VALUES ('f3ae2fb0-ae1b-46a4-82e8-5297071b6021', -1740041791440967635, 1, true, true, true, 'guarded
guarded
user@example.org', '{}', '2026-12-25 02:17:03.762918+00');
INSERT INTO public.user_search VALUES ('0c2691ba-057e-495b-ab8e-c803600291da', 3490616263165978594, 1, false, false, false, 'invited
invited
user@example.org', '{}', NULL);
INSERT INTO public.user_search VALUES ('1106e2c7-0c1a-4518-b154-0f6e1f3f2e7f', 2329702200399838650, 1, true, true, false, 'numbered
numbered
user@example.org
nr-007', '{10a99d75-0bfc-498b-8e4d-bf084b969d13}', '2026-12-25 02:17:04.363006+00');
INSERT INTO public.user_search VALUES ('c1262266-287b-4465-8271-42b8f40cade9', 2307621644070654255, 1, false, false, false, 'once
once
once@example.org', '{}', NULL);
INSERT INTO public.users VALUES ('de000000-0000-4000-8000-000000000001', '8e290e99-b267-430c-a98d-9f61a5a99cad', 'admin', 'admin', 'System Administrator', 'system administrator', 'admin@example.org', 'admin@example.org', NULL, NULL, '{56352545-2454-3453-2343-c74244653451}', 'system administrator', 1, NULL, false, true, 1, '$argon2id$v=19$m=19456,t=2,p=1$xZezwn+RKncy3XGH1bo1tQ$1Lzu9ojO6zbeKEvglq/V9d4XR8/9EpjDBaUbsUzMW44', 1, 1, '2026-12-25 02:17:01.083896+00', '2026-12-25 02:17:01.083896+00', NULL, 0, NULL, NULL, NULL, false, NULL, NULL);
INSERT INTO public.users VALUES ('de000000-0000-4000-8000-000000000002', '8e290e99-b267-430c-a98d-9f61a5a99cad', 'clubadmin', 'clubadmin', 'Club Administrator', 'club administrator', 'clubadmin@example.org', 'clubadmin@example.org', NULL, NULL, '{92750a21-9bcd-ffff-2343-23b44724019b}', 'vereins-administrator', 1, NULL, false, true, 1, '$argon2id$v=19$m=19456,t=2,p=1$xZezwn+RKncy3XGH1bo1tQ$1Lzu9ojO6zbeKEvglq/V9d4XR8/9EpjDBaUbsUzMW44', 1, 1, '2026-12-25 02:17:01.083903+00', '2026-12-25 02:17:01.083903+00', NULL, 0, NULL, NULL, NULL, false, NULL, NULL);
INSERT INTO public.users VALUES ('22222222-bbbb-4bbb-8bbb-000000000002', '11111111-aaaa-4aaa-8aaa-000000000002', 'élève', 'élève', 'Élève pilote', 'élève pilote', 'student@example.org', 'student@example.org', NULL, NULL, '{}', '', 2, NULL, true, false, 2, NULL, 1, 1, '2016-11-23 09:30:00+00', '2026-12-25 02:17:03.498851+00', NULL, 0, NULL, NULL, NULL, false, NULL, NULL);
INSERT INTO public.users VALUES ('22222222-bbbb-4bbb-8bbb-000000000001', '11111111-aaaa-4aaa-8aaa-000000000001', 'präsident', 'präsident', 'Präsident Süd', 'präsident süd', 'board@example.org', 'board@example.org', '44444444-dddd-4ddd-8ddd-000000000001', 'Winch, tow; 20 €', '{33333333-cccc-4ccc-8ccc-000000000001,92750a21-9bcd-ffff-2343-23b44724019b}', 'windenführer, vereins-administrator', 1, '2017-01-15T11:20:05.0355449Z', false, true, 1, 'AAABAgMEBQYHCAkKCwwNDg93J2N3DDfS0DCky1XVAGhWACbN4DJkK15Zho+xT39VOw==', 1, 1, '2016-03-04 08:00:00+00', '2026-12-25 02:17:03.498924+00', NULL, 0, NULL, NULL, NULL, false, NULL, NULL);
INSERT INTO public.users VALUES ('61e0d45c-c24c-46fc-97c7-1fdad4e77783', 'c1000000-0000-4000-8000-000000000002', 'Ärger', 'ärger', 'Straße 🛩', 'strasse 🛩', 'user@example.org', 'user@example.org', NULL, NULL, '{}', '', 1, NULL, false, true, 1, NULL, 1, 1, '2026-12-25 02:17:03.518082+00', '2026-12-25 02:17:03.518082+00', NULL, 0, NULL, NULL, NULL, false, NULL, NULL);
INSERT INTO public.users VALUES ('aedd15db-c7a6-4337-9053-ee4145bb55aa', '8e290e99-b267-430c-a98d-9f61a5a99cad', 'sample string 6', 'sample string 6', 'sample string 3', 'sample string 3', 'sample string 4', 'sample string 4', NULL, 'two
lines', '{02ae20ad-c15d-4e1c-b9f6-96c36d633cda,ac7d434e-18ee-4e64-8f0c-f577e3d822f8}', 'sample role 1, sample role 2', 7, '0001-01-01T00:00:00.0000001-05:30', true, true, 10, NULL, 1, 2, '2026-12-25 02:17:01.083644+00', '2026-12-25 02:17:03.52589+00', NULL, 0, NULL, NULL, NULL, false, NULL, NULL);
INSERT INTO public.users VALUES ('de000000-0000-4000-8000-000000000003', '8e290e99-b267-430c-a98d-9f61a5a99cad', 'pilot', 'pilot', 'Pilot', 'pilot', 'pilot@example.org', 'pilot@example.org', NULL, NULL, '{}', '', 1, '2026-12-25T02:17:03.60203Z', false, true, 1, '$argon2id$v=19$m=19456,t=2,p=1$3Psvfv9kis2OTZdGr7Nntg$fow6gP/ukMv3LD57clMHfppBZSDiEudACha5ey6+HII', 2, 2, '2026-12-25 02:17:01.083912+00', '2026-12-25 02:17:03.602987+00', NULL, 0, NULL, NULL, NULL, false, NULL, NULL);
INSERT INTO public.users VALUES ('de000000-0000-4000-8000-000000000004', 'c1000000-0000-4000-8000-000000000002', 'otheradmin', 'otheradmin', 'Other Club Administrator', 'other club administrator', 'otheradmin@example.org', 'otheradmin@example.org', NULL, NULL, '{92750a21-9bcd-ffff-2343-23b44724019b}', 'vereins-administrator', 1, NULL, false, true, 1, NULL, 1, 2, '2026-12-25 02:17:01.083916+00', '2026-12-25 02:17:03.614578+00', '2026-12-25 02:17:03.613533+00', 0, NULL, NULL, NULL, false, NULL, NULL);
INSERT INTO public.users VALUES ('c1262266-287b-4465-8271-42b8f40cade9', '8e290e99-b267-430c-a98d-9f61a5a99cad', 'once', 'once', 'Once', 'once', 'once@example.org', 'once@example.org', NULL, NULL, '{}', '', 1, NULL, false, false, 1, NULL, 1, 1, '2026-12-25 02:17:04.53942+00', '2026-12-25 02:17:04.53942+00', NULL, 0, NULL, NULL, NULL, false, NULL, NULL);
INSERT INTO public.users VALUES ('f3ae2fb0-ae1b-46a4-82e8-5297071b6021', '8e290e99-b267-430c-a98d-9f61a5a99cad', 'guarded', 'guarded', 'guarded', 'guarded', 'user@example.org', 'user@example.org', NULL, NULL, '{}', '', 1, '2026-12-25T02:17:03.726588Z', false, true, 1, '$argon2id$v=19$m=19456,t=2,p=1$6JGe3+J+iIL+eNB3cxlYKg$k+UMiBJGLJowort3wkcbdZgBVcD10KiXqojW8Pmys3U', 2, 3, '2026-12-25 02:17:03.648352+00', '2026-12-25 02:17:03.842613+00', NULL, 0, NULL, 'fr', '2026-12-25 02:17:03.762918+00', true, NULL, NULL);
INSERT INTO public.users VALUES ('80279501-b606-4e0b-9f50-2dda9c604b5d', '8e290e99-b267-430c-a98d-9f61a5a99cad', '(erased)', '(erased)', '(erased)', '(erased)', '(erased)', '(erased)', NULL, NULL, '{}', '', 1, NULL, false, true, 1, NULL, 1, 3, '2026-12-25 02:17:04.272291+00', '2026-12-25 02:17:04.282607+00', '2026-12-25 02:17:04.276531+00', 0, '2026-12-25 02:17:04.28157+00', NULL, NULL, false, NULL, NULL);
INSERT INTO public.users VALUES ('0c2691ba-057e-495b-ab8e-c803600291da', '8e290e99-b267-430c-a98d-9f61a5a99cad', 'invited', 'invited', 'invited', 'invited', 'user@example.org', 'user@example.org', NULL, NULL, '{}', '', 1, NULL, false, false, 1, NULL, 1, 1, '2026-12-25 02:17:04.295361+00', '2026-12-25 02:17:04.295361+00', NULL, 0, NULL, NULL, NULL, false, NULL, NULL);
INSERT INTO public.users VALUES ('1106e2c7-0c1a-4518-b154-0f6e1f3f2e7f', '8e290e99-b267-430c-a98d-9f61a5a99cad', 'numbered', 'numbered', 'numbered', 'numbered', 'user@example.org', 'user@example.org', NULL, '845d371b-f48d-4418-ada3-1a50c8d7b7eb fls_secret_3KAV6Y2JS5LIKAS25UX57MB44G4S43PFPE4L57NAOMDWDSXRJIRW fls_refresh_MDI5T52KSBOHPPF6IOH754PZMF4SCX2V4M3QWFI5LLG56W4QXSUW.LC5U6VJFQ42IYTSBGOWUL6OAVVU5YZG4AKUMTH37BDJW5DD7JOBP DULXF4GIZUZMLKTDYH32STQ6EX fls_members_DPKYCHZ3QFD2O5GJHHRKU7RIHNUGI3MITB4EYHCPK5W2YVH437LO', '{10a99d75-0bfc-498b-8e4d-bf084b969d13}', 'tow pilot', 1, '2026-12-25T02:17:04.329687Z', false, true, 1, '$argon2id$v=19$m=19456,t=2,p=1$xH7GjcpeodUCtqXuRSzCaQ$bNtLzdHHScz9yiToZZpESA2BnhwkgCAmEhhVd/YPaSA', 2, 3, '2026-12-25 02:17:04.301766+00', '2026-12-25 02:17:04.535382+00', NULL, 0, NULL, NULL, '2026-12-25 02:17:04.363006+00', false, 'NR-007', 'nr-007');
INSERT INTO public.webhooks VALUES ('80455645-033f-4e7b-b04a-bef52295fbc2', 'https://hook.invalid/', NULL, 'whsec_VrPy7OU7ac2CkNo+WnUViMVXDAl1Sgo6/I+lCiSHwE8=', 'de000000-0000-4000-8000-000000000001', '2026-12-25 02:17:04.542743+00', '1wWSBv____________________8', NULL, NULL, NULL, NULL, 0, '9999-01-01 00:00:00+00', NULL, '1970-01-01 00:00:00+00');
SELECT pg_catalog.setval('public.deliveries_id_seq', 4, true);
SELECT pg_catalog.setval('public.mail_queue_id_seq', 1, false);
SELECT pg_catalog.setval('public.signing_keys_number_seq', 2, true);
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
ALTER TABLE ONLY public.installation
    ADD CONSTRAINT installation_pkey PRIMARY KEY (only_row);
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
CREATE INDEX mail_queue_by_time ON public.mail_queue USING btree (due_at);
CREATE INDEX mail_queue_by_user ON public.mail_queue USING btree (user_id);
CREATE INDEX retry_keys_by_expiry ON public.retry_keys USING btree (expires_at);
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
CREATE UNIQUE INDEX users_name_free ON public.users USING btree (public.name_identity(name_key), name_variant) WHERE (deleted_at IS NULL);
CREATE UNIQUE INDEX users_name_key_free ON public.users USING btree (name_key) WHERE (deleted_at IS NULL);
CREATE UNIQUE INDEX users_number_free ON public.users USING btree (number_key, club_id) WHERE ((number_key IS NOT NULL) AND (deleted_at IS NULL));
CREATE INDEX users_search ON public.user_search USING gin (text public.gin_trgm_ops);
CREATE INDEX users_system_administrators ON public.users USING btree (id) WHERE ((deleted_at IS NULL) AND (account_state = public.active_state()) AND (public.system_administrator() = ANY (role_ids)));
CREATE TRIGGER roles_are_permanent BEFORE DELETE OR UPDATE OF id, key OR TRUNCATE ON public.roles FOR EACH STATEMENT EXECUTE FUNCTION public.keep_roles();
CREATE TRIGGER roles_resort_holders AFTER UPDATE OF name_key ON public.roles FOR EACH ROW WHEN ((new.name_key <> old.name_key)) EXECUTE FUNCTION public.resort_role_holders();
CREATE TRIGGER tokens_need_second_factor BEFORE INSERT ON public.tokens FOR EACH ROW WHEN ((new.kind IS NULL)) EXECUTE FUNCTION public.refuse_sign_in_without_code();
CREATE TRIGGER user_history_stays_in_feed BEFORE UPDATE ON public.user_history FOR EACH ROW EXECUTE FUNCTION public.keep_history_in_feed();
CREATE TRIGGER users_add_to_search AFTER INSERT ON public.users REFERENCING NEW TABLE AS added FOR EACH STATEMENT EXECUTE FUNCTION public.add_to_search();
CREATE TRIGGER users_drop_member_number BEFORE UPDATE OF club_id, deleted_at ON public.users FOR EACH ROW WHEN ((new.number_key = old.number_key)) EXECUTE FUNCTION public.drop_member_number();
CREATE TRIGGER users_drop_second_factor AFTER UPDATE OF has_second_factor, erased_at ON public.users FOR EACH ROW WHEN (((NOT new.has_second_factor) OR (new.erased_at IS NOT NULL))) EXECUTE FUNCTION public.drop_second_factor();
CREATE TRIGGER users_end_app_sign_ins AFTER UPDATE OF account_state, club_id, role_ids ON public.users FOR EACH ROW WHEN (((new.account_state <> old.account_state) OR (new.club_id <> old.club_id) OR (NOT (new.role_ids @> old.role_ids)))) EXECUTE FUNCTION public.end_app_sign_ins();
CREATE TRIGGER users_erase_deliveries AFTER UPDATE OF erased_at ON public.users FOR EACH ROW EXECUTE FUNCTION public.erase_deliveries();
CREATE TRIGGER users_forget_name_variant BEFORE UPDATE OF name_key, deleted_at ON public.users FOR EACH ROW WHEN ((old.name_variant <> 0)) EXECUTE FUNCTION public.forget_name_variant();
CREATE TRIGGER users_keep_system_administrator AFTER DELETE OR UPDATE OF role_ids, account_state, deleted_at ON public.users FOR EACH ROW WHEN (((old.deleted_at IS NULL) AND (old.account_state = public.active_state()) AND (public.system_administrator() = ANY (old.role_ids)))) EXECUTE FUNCTION public.keep_system_administrator();
CREATE TRIGGER users_roles_exist BEFORE INSERT OR UPDATE OF role_ids ON public.users FOR EACH ROW EXECUTE FUNCTION public.look_up_roles();
CREATE TRIGGER users_update_search AFTER UPDATE OF name_key, friendly_key, email_key, number_key, club_id, deleted_at, account_state, password_hash, email_confirmed, has_second_factor, role_ids, last_sign_in_at ON public.users FOR EACH ROW EXECUTE FUNCTION public.update_search();
CREATE TRIGGER users_void_codes AFTER UPDATE OF password_version, notification_email, account_state, deleted_at ON public.users FOR EACH ROW WHEN (((new.password_version <> old.password_version) OR ((new.notification_email)::text <> (old.notification_email)::text) OR (new.account_state <> public.active_state()) OR (new.deleted_at IS NOT NULL))) EXECUTE FUNCTION public.void_codes();
CREATE TRIGGER users_void_confirming_codes AFTER UPDATE OF email_confirmed ON public.users FOR EACH ROW WHEN ((old.email_confirmed AND (NOT new.email_confirmed))) EXECUTE FUNCTION public.void_confirming_codes();
CREATE TRIGGER users_void_handed_over_codes AFTER UPDATE OF club_id, role_ids ON public.users FOR EACH ROW EXECUTE FUNCTION public.void_handed_over_codes();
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
