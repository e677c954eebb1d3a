import django.db.models.deletion
import django.db.models.functions.text
import django.utils.timezone
import wards.models.parts
import wards.models.wards
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):

    initial = True

    dependencies = [
        ('auth', '0012_alter_user_first_name_max_length'),
    ]

    operations = [
        migrations.CreateModel(
            name='Contract',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('key', models.CharField(max_length=64, verbose_name='id')),
                ('position', models.PositiveIntegerField(default=0)),
                ('name', models.CharField(blank=True, max_length=200, verbose_name='name')),
                ('hours_per_week', models.FloatField(blank=True, null=True, verbose_name='hours a week')),
            ],
            options={
                'verbose_name': 'contract',
                'ordering': ['position', 'pk'],
                'abstract': False,
                'default_related_name': 'contracts',
            },
        ),
        migrations.CreateModel(
            name='FirstAccountLink',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('digest', models.CharField(editable=False, max_length=64, unique=True)),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ('expires_at', models.DateTimeField(editable=False)),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='Grade',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('key', models.CharField(max_length=64, verbose_name='id')),
                ('position', models.PositiveIntegerField(default=0)),
                ('name', models.CharField(blank=True, max_length=200, verbose_name='name')),
            ],
            options={
                'verbose_name': 'grade',
                'ordering': ['position', 'pk'],
                'abstract': False,
                'default_related_name': 'grades',
            },
        ),
        migrations.CreateModel(
            name='ShiftType',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('key', models.CharField(max_length=64, verbose_name='id')),
                ('position', models.PositiveIntegerField(default=0)),
                ('name', models.CharField(blank=True, max_length=200, verbose_name='name')),
                ('code', models.CharField(blank=True, max_length=8, verbose_name='letter')),
                ('start', models.TimeField(blank=True, null=True, verbose_name='starts')),
                ('end', models.TimeField(blank=True, null=True, verbose_name='ends')),
                ('minutes', models.PositiveSmallIntegerField(blank=True, null=True, verbose_name='paid minutes')),
                ('night', models.BooleanField(blank=True, null=True, verbose_name='counts as a night')),
                ('colour', models.CharField(blank=True, max_length=7, verbose_name='colour')),
                ('assignable', models.BooleanField(default=True, verbose_name='may be given to anyone')),
            ],
            options={
                'verbose_name': 'shift type',
                'ordering': ['position', 'pk'],
                'abstract': False,
                'default_related_name': 'shift_types',
            },
        ),
        migrations.CreateModel(
            name='Skill',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('key', models.CharField(max_length=64, verbose_name='id')),
                ('position', models.PositiveIntegerField(default=0)),
                ('name', models.CharField(blank=True, max_length=200, verbose_name='name')),
            ],
            options={
                'verbose_name': 'skill',
                'ordering': ['position', 'pk'],
                'abstract': False,
                'default_related_name': 'skills',
            },
        ),
        migrations.CreateModel(
            name='Ward',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('name', models.CharField(max_length=200, verbose_name='name')),
                ('time_zone', models.CharField(default='UTC', max_length=64, validators=[wards.models.wards.validate_time_zone], verbose_name='time zone')),
                ('country', models.CharField(blank=True, help_text="A country's code, with a region's if they differ there: NL, GB-SCT.", max_length=64, verbose_name='public holidays')),
                ('first_weekday', models.CharField(choices=[('mon', 'Monday'), ('tue', 'Tuesday'), ('wed', 'Wednesday'), ('thu', 'Thursday'), ('fri', 'Friday'), ('sat', 'Saturday'), ('sun', 'Sunday')], default='mon', max_length=3, verbose_name='first day of the week')),
                ('weekend_days', models.JSONField(default=wards.models.wards.saturday_and_sunday, verbose_name='weekend')),
                ('weekend_night_before', models.BooleanField(default=False, verbose_name='the night before the weekend counts as working it')),
                ('forgive_requested', models.BooleanField(default=False, verbose_name='forgive a rule where the nurse herself asked for what breaks it')),
                ('day_off_is_no_refusal', models.BooleanField(default=False, verbose_name='a day off in place of a requested shift counts as granted')),
                ('min_granted', models.FloatField(blank=True, null=True, verbose_name='least share of requests to grant')),
                ('request_allowance', models.PositiveSmallIntegerField(blank=True, null=True, verbose_name='requests that a nurse may make in a period')),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now, editable=False)),
            ],
            options={
                'ordering': ['name', 'pk'],
            },
        ),
        migrations.CreateModel(
            name='User',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('password', models.CharField(max_length=128, verbose_name='password')),
                ('last_login', models.DateTimeField(blank=True, null=True, verbose_name='last login')),
                ('is_superuser', models.BooleanField(default=False, help_text='Designates that this user has all permissions without explicitly assigning them.', verbose_name='superuser status')),
                ('email', models.EmailField(max_length=254, unique=True, verbose_name='e-mail address')),
                ('name', models.CharField(blank=True, max_length=200, verbose_name='name')),
                ('is_active', models.BooleanField(default=True, verbose_name='active')),
                ('is_staff', models.BooleanField(default=False, verbose_name='operator')),
                ('date_joined', models.DateTimeField(default=django.utils.timezone.now, verbose_name='joined')),
                ('groups', models.ManyToManyField(blank=True, help_text='The groups this user belongs to. A user will get all permissions granted to each of their groups.', related_name='user_set', related_query_name='user', to='auth.group', verbose_name='groups')),
                ('user_permissions', models.ManyToManyField(blank=True, help_text='Specific permissions for this user.', related_name='user_set', related_query_name='user', to='auth.permission', verbose_name='user permissions')),
            ],
        ),
        migrations.CreateModel(
            name='Nurse',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('key', models.CharField(max_length=64, verbose_name='id')),
                ('position', models.PositiveIntegerField(default=0)),
                ('name', models.CharField(blank=True, max_length=200, verbose_name='name')),
                ('first_day', models.DateField(blank=True, null=True, verbose_name='joins on')),
                ('last_day', models.DateField(blank=True, null=True, verbose_name='last day')),
                ('contract', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.RESTRICT, to='wards.contract', verbose_name='contract')),
                ('grade', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.RESTRICT, to='wards.grade', verbose_name='grade')),
                ('secondary_skills', models.ManyToManyField(blank=True, related_name='secondary_nurses', to='wards.skill', verbose_name='secondary skills')),
                ('skills', models.ManyToManyField(blank=True, to='wards.skill', verbose_name='skills')),
                ('ward', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, to='wards.ward')),
            ],
            options={
                'verbose_name': 'nurse',
                'ordering': ['position', 'pk'],
                'abstract': False,
                'default_related_name': 'nurses',
            },
        ),
        migrations.CreateModel(
            name='ContractChange',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('date', models.DateField(verbose_name='from')),
                ('contract', models.ForeignKey(on_delete=django.db.models.deletion.RESTRICT, related_name='changes', to='wards.contract', verbose_name='new contract')),
                ('nurse', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='contract_changes', to='wards.nurse')),
            ],
            options={
                'ordering': ['date'],
            },
        ),
        migrations.CreateModel(
            name='PasswordLink',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('digest', models.CharField(editable=False, max_length=64, unique=True)),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ('expires_at', models.DateTimeField(editable=False)),
                ('manager', models.ForeignKey(blank=True, help_text="Who made it, unless it was mailed or came from the operator's command.", null=True, on_delete=django.db.models.deletion.CASCADE, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('user', models.OneToOneField(on_delete=django.db.models.deletion.CASCADE, related_name='password_link', to=settings.AUTH_USER_MODEL)),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='PastTotals',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('before', models.DateField()),
                ('days', models.PositiveIntegerField(default=0)),
                ('nights', models.PositiveIntegerField(default=0)),
                ('weekends', models.PositiveIntegerField(default=0)),
                ('requests', models.PositiveIntegerField(default=0)),
                ('refusals', models.PositiveIntegerField(default=0)),
                ('nurse', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='past_totals', to='wards.nurse')),
            ],
            options={
                'verbose_name_plural': 'past totals',
                'ordering': ['before'],
            },
        ),
        migrations.CreateModel(
            name='PastShift',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('date', models.DateField()),
                ('imported_at', models.DateTimeField(default=django.utils.timezone.now)),
                ('nurse', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, to='wards.nurse')),
                ('shift_type', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.RESTRICT, to='wards.shifttype')),
            ],
            options={
                'ordering': ['date'],
                'default_related_name': 'past_shifts',
            },
        ),
        migrations.CreateModel(
            name='Token',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('name', models.CharField(max_length=100, verbose_name='name')),
                ('read_only', models.BooleanField(default=False, verbose_name='read-only')),
                ('digest', models.CharField(editable=False, max_length=64, unique=True)),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ('counted_from', models.DateTimeField(editable=False, help_text='When its latest minute of use began.', null=True)),
                ('calls', models.PositiveIntegerField(default=0, editable=False, help_text='In that minute.')),
                ('user', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='tokens', to=settings.AUTH_USER_MODEL)),
            ],
            options={
                'ordering': ['-pk'],
            },
        ),
        migrations.AddField(
            model_name='skill',
            name='ward',
            field=models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, to='wards.ward'),
        ),
        migrations.AddField(
            model_name='shifttype',
            name='ward',
            field=models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, to='wards.ward'),
        ),
        migrations.CreateModel(
            name='Rule',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('key', models.CharField(max_length=64, verbose_name='id')),
                ('position', models.PositiveIntegerField(default=0)),
                ('kind', models.CharField(max_length=64, verbose_name='kind')),
                ('weight', wards.models.parts.WeightField(default='must', max_length=16, verbose_name='weight')),
                ('first_day', models.DateField(blank=True, null=True, verbose_name='from')),
                ('last_day', models.DateField(blank=True, null=True, verbose_name='until')),
                ('parameters', models.JSONField(blank=True, default=dict)),
                ('contract', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.RESTRICT, to='wards.contract')),
                ('nurse', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.CASCADE, to='wards.nurse')),
                ('ward', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, to='wards.ward')),
            ],
            options={
                'verbose_name': 'rule',
                'ordering': ['position', 'pk'],
                'abstract': False,
                'default_related_name': 'rules',
            },
        ),
        migrations.CreateModel(
            name='Request',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('kind', models.CharField(choices=[('day_off', 'Day off'), ('day_on', 'Any shift'), ('shift', 'Shift'), ('not_shift', 'Not this shift'), ('hours', 'Unusual hours'), ('leave', 'Leave'), ('duty', 'Fixed duty')], max_length=16, verbose_name='kind')),
                ('date', models.DateField(blank=True, null=True, verbose_name='date')),
                ('weekday', models.CharField(blank=True, choices=[('mon', 'Monday'), ('tue', 'Tuesday'), ('wed', 'Wednesday'), ('thu', 'Thursday'), ('fri', 'Friday'), ('sat', 'Saturday'), ('sun', 'Sunday')], max_length=3, verbose_name='every')),
                ('first_day', models.DateField(blank=True, null=True, verbose_name='from')),
                ('last_day', models.DateField(blank=True, null=True, verbose_name='until')),
                ('shifts', models.JSONField(blank=True, default=list, help_text='Keys of shift types.', verbose_name='shifts')),
                ('priority', wards.models.parts.WeightField(default='normal', max_length=16, verbose_name='priority')),
                ('start', models.TimeField(blank=True, null=True, verbose_name='starts')),
                ('end', models.TimeField(blank=True, null=True, verbose_name='ends')),
                ('minutes', models.PositiveSmallIntegerField(blank=True, null=True, verbose_name='minutes credited')),
                ('label', models.CharField(blank=True, max_length=200, verbose_name='kind of leave or duty')),
                ('note', models.CharField(blank=True, max_length=500, verbose_name='note')),
                ('state', models.CharField(choices=[('pending', 'Waiting for approval'), ('approved', 'Approved'), ('declined', 'Declined')], default='approved', max_length=8, verbose_name='state')),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ('updated_at', models.DateTimeField(auto_now=True)),
                ('decided_by', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('made_by', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('nurse', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, to='wards.nurse')),
                ('ward', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, to='wards.ward')),
            ],
            options={
                'verbose_name': 'request',
                'ordering': ['pk'],
                'default_related_name': 'requests',
            },
        ),
        migrations.CreateModel(
            name='Member',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('role', models.CharField(choices=[('nurse', 'Nurse'), ('senior', 'Senior nurse'), ('manager', 'Manager')], default='nurse', max_length=8, verbose_name='role')),
                ('user', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='memberships', to=settings.AUTH_USER_MODEL)),
                ('nurse', models.OneToOneField(blank=True, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='member', to='wards.nurse')),
                ('ward', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='members', to='wards.ward')),
            ],
            options={
                'ordering': ['pk'],
            },
        ),
        migrations.CreateModel(
            name='Invitation',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('digest', models.CharField(editable=False, max_length=64, unique=True)),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ('expires_at', models.DateTimeField(editable=False)),
                ('email', models.EmailField(blank=True, max_length=254, verbose_name='e-mail address')),
                ('role', models.CharField(choices=[('nurse', 'Nurse'), ('senior', 'Senior nurse'), ('manager', 'Manager')], default='nurse', max_length=8, verbose_name='role')),
                ('invited_by', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('nurse', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.CASCADE, related_name='invitations', to='wards.nurse')),
                ('ward', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='invitations', to='wards.ward')),
            ],
            options={
                'ordering': ['-pk'],
            },
        ),
        migrations.CreateModel(
            name='Holiday',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('date', models.DateField(verbose_name='date')),
                ('name', models.CharField(blank=True, max_length=200, verbose_name='name')),
                ('ward', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='holidays', to='wards.ward')),
            ],
            options={
                'ordering': ['date'],
            },
        ),
        migrations.AddField(
            model_name='grade',
            name='ward',
            field=models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, to='wards.ward'),
        ),
        migrations.CreateModel(
            name='Demand',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('shifts', models.JSONField(default=list, help_text='Keys of shift types.', verbose_name='shifts')),
                ('exact_grade', models.BooleanField(default=False, verbose_name='a higher grade does not stand in')),
                ('weekdays', models.JSONField(blank=True, default=list, verbose_name='weekdays')),
                ('date', models.DateField(blank=True, null=True, verbose_name='date')),
                ('minimum', models.PositiveSmallIntegerField(default=0, verbose_name='minimum')),
                ('preferred', models.PositiveSmallIntegerField(blank=True, null=True, verbose_name='preferred')),
                ('maximum', models.PositiveSmallIntegerField(blank=True, null=True, verbose_name='maximum')),
                ('weights', models.JSONField(blank=True, default=dict, help_text='The costs that differ from the usual ones.')),
                ('grade', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.RESTRICT, to='wards.grade')),
                ('skill', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.RESTRICT, to='wards.skill')),
                ('ward', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, to='wards.ward')),
            ],
            options={
                'verbose_name': 'line of demand',
                'verbose_name_plural': 'demand',
                'ordering': ['pk'],
                'default_related_name': 'demand',
            },
        ),
        migrations.AddField(
            model_name='contract',
            name='ward',
            field=models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, to='wards.ward'),
        ),
        migrations.CreateModel(
            name='Change',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('at', models.DateTimeField(default=django.utils.timezone.now)),
                ('topic', models.CharField(choices=[('requests', 'Requests and leave'), ('rules', 'Rules'), ('rosters', 'Rosters'), ('periods', 'Periods'), ('nurses', 'Nurses'), ('demand', 'Demand'), ('members', 'Members'), ('settings', 'Set-up'), ('imports', 'Imports')], max_length=16)),
                ('summary', models.TextField()),
                ('user', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('nurse', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='changes', to='wards.nurse')),
                ('ward', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='changes', to='wards.ward')),
            ],
            options={
                'ordering': ['-pk'],
            },
        ),
        migrations.AddConstraint(
            model_name='user',
            constraint=models.UniqueConstraint(django.db.models.functions.text.Lower('email'), name='one_user_for_an_address'),
        ),
        migrations.AddConstraint(
            model_name='contractchange',
            constraint=models.UniqueConstraint(fields=('nurse', 'date'), name='one_contract_change_a_day'),
        ),
        migrations.AddConstraint(
            model_name='pasttotals',
            constraint=models.UniqueConstraint(fields=('nurse', 'before'), name='one_balance_a_day'),
        ),
        migrations.AddConstraint(
            model_name='pastshift',
            constraint=models.UniqueConstraint(fields=('nurse', 'date'), name='one_past_shift_a_day'),
        ),
        migrations.AddConstraint(
            model_name='token',
            constraint=models.UniqueConstraint(fields=('user', 'name'), name='one_token_for_a_name'),
        ),
        migrations.AddConstraint(
            model_name='skill',
            constraint=models.UniqueConstraint(fields=('ward', 'key'), name='one_skill_for_a_key', violation_error_message='The ward already uses this id.'),
        ),
        migrations.AddConstraint(
            model_name='skill',
            constraint=models.CheckConstraint(condition=models.Q(('key', ''), _negated=True), name='skill_has_a_key'),
        ),
        migrations.AddConstraint(
            model_name='shifttype',
            constraint=models.UniqueConstraint(fields=('ward', 'key'), name='one_shifttype_for_a_key', violation_error_message='The ward already uses this id.'),
        ),
        migrations.AddConstraint(
            model_name='shifttype',
            constraint=models.CheckConstraint(condition=models.Q(('key', ''), _negated=True), name='shifttype_has_a_key'),
        ),
        migrations.AddConstraint(
            model_name='shifttype',
            constraint=models.CheckConstraint(condition=models.Q(models.Q(('end__isnull', False), ('start__isnull', False)), models.Q(('end__isnull', True), ('minutes__isnull', False), ('start__isnull', True)), _connector='OR'), name='shift_type_has_a_length'),
        ),
        migrations.AddConstraint(
            model_name='rule',
            constraint=models.UniqueConstraint(fields=('ward', 'key'), name='one_rule_for_a_key', violation_error_message='The ward already uses this id.'),
        ),
        migrations.AddConstraint(
            model_name='rule',
            constraint=models.CheckConstraint(condition=models.Q(('key', ''), _negated=True), name='rule_has_a_key'),
        ),
        migrations.AddConstraint(
            model_name='rule',
            constraint=models.CheckConstraint(condition=models.Q(('last_day__gte', models.F('first_day')), ('first_day__isnull', True), ('last_day__isnull', True), _connector='OR'), name='rule_begins_before_it_ends', violation_error_message='The last day cannot be before the first.'),
        ),
        migrations.AddIndex(
            model_name='request',
            index=models.Index(fields=['ward', 'date'], name='wards_reque_ward_id_4b630f_idx'),
        ),
        migrations.AddIndex(
            model_name='request',
            index=models.Index(fields=['nurse', 'date'], name='wards_reque_nurse_i_29e14e_idx'),
        ),
        migrations.AddConstraint(
            model_name='request',
            constraint=models.CheckConstraint(condition=models.Q(models.Q(('date__isnull', False), ('first_day', None), ('last_day', None), ('weekday', '')), models.Q(('date', None), ('weekday__in', ['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun'])), _connector='OR'), name='request_is_dated_or_standing'),
        ),
        migrations.AddConstraint(
            model_name='request',
            constraint=models.CheckConstraint(condition=models.Q(('state', 'approved'), models.Q(('kind', 'leave'), ('state__in', ['pending', 'declined'])), _connector='OR'), name='only_leave_needs_approval'),
        ),
        migrations.AddConstraint(
            model_name='request',
            constraint=models.CheckConstraint(condition=models.Q(('last_day__gte', models.F('first_day')), ('first_day__isnull', True), ('last_day__isnull', True), _connector='OR'), name='request_begins_before_it_ends', violation_error_message='The last day cannot be before the first.'),
        ),
        migrations.AddConstraint(
            model_name='nurse',
            constraint=models.UniqueConstraint(fields=('ward', 'key'), name='one_nurse_for_a_key', violation_error_message='The ward already uses this id.'),
        ),
        migrations.AddConstraint(
            model_name='nurse',
            constraint=models.CheckConstraint(condition=models.Q(('key', ''), _negated=True), name='nurse_has_a_key'),
        ),
        migrations.AddConstraint(
            model_name='nurse',
            constraint=models.CheckConstraint(condition=models.Q(('last_day__gte', models.F('first_day')), ('first_day__isnull', True), ('last_day__isnull', True), _connector='OR'), name='nurse_joins_before_she_leaves', violation_error_message='The last day cannot be before the first.'),
        ),
        migrations.AddConstraint(
            model_name='member',
            constraint=models.UniqueConstraint(fields=('ward', 'user'), name='one_role_in_a_ward'),
        ),
        migrations.AddConstraint(
            model_name='member',
            constraint=models.CheckConstraint(condition=models.Q(('role__in', ['nurse', 'senior', 'manager'])), name='known_role'),
        ),
        migrations.AddConstraint(
            model_name='holiday',
            constraint=models.UniqueConstraint(fields=('ward', 'date'), name='one_holiday_a_day', violation_error_message='That day is already a holiday.'),
        ),
        migrations.AddConstraint(
            model_name='grade',
            constraint=models.UniqueConstraint(fields=('ward', 'key'), name='one_grade_for_a_key', violation_error_message='The ward already uses this id.'),
        ),
        migrations.AddConstraint(
            model_name='grade',
            constraint=models.CheckConstraint(condition=models.Q(('key', ''), _negated=True), name='grade_has_a_key'),
        ),
        migrations.AddIndex(
            model_name='demand',
            index=models.Index(fields=['ward', 'date'], name='wards_deman_ward_id_0caaf2_idx'),
        ),
        migrations.AddConstraint(
            model_name='demand',
            constraint=models.CheckConstraint(condition=models.Q(models.Q(('preferred', None), ('preferred__gte', models.F('minimum')), _connector='OR'), models.Q(('maximum', None), ('maximum__gte', models.F('minimum')), _connector='OR'), models.Q(('preferred', None), ('maximum', None), ('maximum__gte', models.F('preferred')), _connector='OR')), name='demand_levels_rise'),
        ),
        migrations.AddConstraint(
            model_name='contract',
            constraint=models.UniqueConstraint(fields=('ward', 'key'), name='one_contract_for_a_key', violation_error_message='The ward already uses this id.'),
        ),
        migrations.AddConstraint(
            model_name='contract',
            constraint=models.CheckConstraint(condition=models.Q(('key', ''), _negated=True), name='contract_has_a_key'),
        ),
        migrations.AddIndex(
            model_name='change',
            index=models.Index(fields=['ward', '-id'], name='wards_chang_ward_id_327fd4_idx'),
        ),
    ]
