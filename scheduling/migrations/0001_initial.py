import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):

    initial = True

    dependencies = [
    ]

    operations = [
        migrations.CreateModel(
            name='Candidate',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('cells', models.JSONField(help_text="For each nurse's key, a shift key or null a day.")),
                ('penalty', models.FloatField()),
                ('hard', models.JSONField(blank=True, default=list)),
                ('objectives', models.JSONField(default=dict)),
                ('figures', models.JSONField(blank=True, default=dict, help_text="In the ward's terms.")),
                ('superseded', models.BooleanField(default=False)),
            ],
            options={
                'ordering': ['penalty', 'pk'],
            },
        ),
        migrations.CreateModel(
            name='Period',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('start', models.DateField(verbose_name='first day')),
                ('end', models.DateField(verbose_name='last day')),
                ('requests_open', models.BooleanField(default=True, verbose_name='open for requests')),
                ('deadline', models.DateField(blank=True, null=True, verbose_name='last day for requests')),
                ('pins', models.JSONField(blank=True, default=list, editable=False)),
                ('baseline', models.JSONField(blank=True, editable=False, null=True)),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now, editable=False)),
            ],
            options={
                'ordering': ['start'],
            },
        ),
        migrations.CreateModel(
            name='Roster',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('version', models.PositiveIntegerField(default=1)),
                ('is_current', models.BooleanField(default=True)),
                ('cells', models.JSONField(help_text="For each nurse's key, a shift key or null a day.")),
                ('snapshot', models.JSONField(help_text='The ward document that it was checked against.')),
                ('tallies', models.JSONField(blank=True, default=dict, help_text="What it adds to each nurse's history.")),
                ('reason', models.TextField(blank=True, help_text='Why it may break a hard rule.')),
                ('published_at', models.DateTimeField(default=django.utils.timezone.now)),
            ],
            options={
                'ordering': ['-version'],
            },
        ),
        migrations.CreateModel(
            name='Run',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('key', models.CharField(blank=True, help_text='Makes a retry harmless.', max_length=200)),
                ('purpose', models.CharField(choices=[('generate', 'Generate'), ('more_like_this', 'More like this'), ('regenerate', 'Regenerate around pins'), ('why_not', 'Why not?'), ('repair', 'Repair')], default='generate', max_length=16)),
                ('context', models.JSONField(blank=True, default=dict, help_text='What it was started for.')),
                ('snapshot', models.JSONField(help_text='The ward document that was searched.')),
                ('fingerprint', models.CharField(help_text="Of the period's document then.", max_length=64)),
                ('objectives', models.JSONField(blank=True, default=list)),
                ('engine', models.CharField(default='auto', max_length=32)),
                ('options', models.JSONField(blank=True, default=dict, help_text="The engine's own.")),
                ('seconds', models.FloatField(default=30)),
                ('seed', models.PositiveIntegerField(default=0)),
                ('initial', models.JSONField(blank=True, default=list, help_text='Rosters to start from.')),
                ('state', models.CharField(choices=[('queued', 'Waiting'), ('running', 'Searching'), ('done', 'Finished'), ('stopped', 'Stopped'), ('failed', 'Failed')], db_index=True, default='queued', max_length=16)),
                ('failure', models.CharField(blank=True, choices=[('engine', 'The search failed because of a fault in Wardrota, which has been logged.'), ('interrupted', 'The search was interrupted, and no worker could finish it.'), ('unclaimed', 'No worker took up the search within an hour.')], max_length=16)),
                ('revision', models.PositiveIntegerField(default=0, help_text='Rises as the archive changes.')),
                ('bound', models.FloatField(blank=True, help_text='No penalty can be lower.', null=True)),
                ('bounds', models.JSONField(blank=True, default=dict, help_text='The same, by objective.')),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now)),
                ('started_at', models.DateTimeField(blank=True, null=True)),
                ('finished_at', models.DateTimeField(blank=True, null=True)),
            ],
            options={
                'ordering': ['-pk'],
            },
        ),
        migrations.CreateModel(
            name='Search',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('number', models.PositiveSmallIntegerField()),
                ('state', models.CharField(choices=[('queued', 'Waiting'), ('running', 'Searching'), ('done', 'Finished'), ('stopped', 'Stopped'), ('failed', 'Failed')], db_index=True, default='queued', max_length=16)),
                ('attempt', models.PositiveSmallIntegerField(default=0, help_text='How often it was taken up.')),
                ('worker', models.CharField(blank=True, max_length=200)),
                ('heartbeat', models.DateTimeField(default=django.utils.timezone.now, help_text='Or when it was queued.')),
                ('sent_at', models.DateTimeField(blank=True, help_text='To the broker.', null=True)),
            ],
            options={
                'verbose_name_plural': 'searches',
                'ordering': ['number'],
            },
        ),
        migrations.CreateModel(
            name='Worker',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('name', models.CharField(max_length=200)),
                ('queue', models.CharField(choices=[('searches', 'Searches'), ('repairs', 'Repairs')], max_length=16)),
                ('ready', models.BooleanField(default=False)),
                ('heartbeat', models.DateTimeField(default=django.utils.timezone.now)),
            ],
        ),
        migrations.CreateModel(
            name='Draft',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('cells', models.JSONField(help_text="For each nurse's key, a shift key or null a day.")),
                ('pins', models.JSONField(blank=True, default=list)),
                ('revision', models.PositiveIntegerField(default=0)),
                ('updated_at', models.DateTimeField(auto_now=True)),
                ('candidate', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='drafts', to='scheduling.candidate')),
            ],
        ),
    ]
