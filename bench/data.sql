-- Fills a database of format 1 with :users users in clubs of 200. User n has the id md5(n), and user 0 is the caller.
-- Names are syllables picked by a hash, so that searches have a spread of hits.
CREATE FUNCTION pg_temp.word(seed text, syllables int) RETURNS text LANGUAGE sql IMMUTABLE AS $$
    SELECT string_agg(
        substr('bcdfghklmnprstwz', get_byte(hash, 2 * i) % 16 + 1, 1) || substr('aeiou', get_byte(hash, 2 * i + 1) % 5 + 1, 1), '' ORDER BY i)
    FROM decode(md5(seed), 'hex') AS hash, generate_series(0, syllables - 1) AS i
$$;

INSERT INTO clubs SELECT md5('club' || n)::uuid, 'Club ' || n, 'club ' || n FROM generate_series(0, :users / 200) AS n;

INSERT INTO users (id, club_id, user_name, name_key, friendly_name, friendly_key, notification_email, email_key, remarks,
                   role_ids, account_state, force_password_change_next_logon, email_confirmed, language_id)
SELECT md5(n::text)::uuid, md5('club' || n / 200)::uuid, name, name, initcap(friendly), friendly, name || '@example.org', name || '@example.org', 'new',
       ARRAY[CASE n WHEN 0 THEN '56352545-2454-3453-2343-c74244653451' ELSE '187a8729-92bc-2932-ac83-15f14724019b' END]::uuid[],
       1, false, true, 1
FROM generate_series(0, :users) AS n,
     pg_temp.word('first' || n, 2) AS first, pg_temp.word('last' || n, 3) AS last,
     concat(last, n) AS name, concat(first, ' ', last) AS friendly;

-- Administrators whom no workload changes: 0 runs club 1, and the others the system. Their names are their tokens.
INSERT INTO users (id, club_id, user_name, name_key, friendly_name, friendly_key, notification_email, email_key,
                   role_ids, account_state, force_password_change_next_logon, email_confirmed, language_id)
SELECT md5(name)::uuid, md5('club1')::uuid, name, name, name, name, name || '@example.org', name || '@example.org',
       ARRAY[CASE n WHEN 0 THEN '92750a21-9bcd-ffff-2343-23b44724019b' ELSE '56352545-2454-3453-2343-c74244653451' END]::uuid[],
       1, false, true, 1
FROM generate_series(0, :watchers) AS n, concat('watcher', n) AS name;

INSERT INTO user_history (user_id, version, action, door, fields) SELECT id, 1, 'CREATED', 'IMPORT', '[]' FROM users;
INSERT INTO tokens VALUES (sha256('bench'), md5('0')::uuid, 'infinity');
INSERT INTO tokens SELECT sha256(user_name::bytea), id, 'infinity' FROM users WHERE user_name LIKE 'watcher%';
